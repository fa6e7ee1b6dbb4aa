import { exp } from '../../../model/assembly/exp';

/** Copies `count` numbers, with 0 for the negative ones. */
export function rectify(target: usize, source: usize, count: usize): void {
  for (let offset: usize = 0; offset < count << 2; offset += 16) {
    v128.store(target + offset, f32x4.pmax(v128.load(source + offset), f32x4.splat(0)));
  }
}

function logistic(logits: v128): v128 {
  return f32x4.div(f32x4.splat(1), f32x4.add(f32x4.splat(1), exp(f32x4.neg(logits))));
}

/** Turns rows of 8 logits into gap weights. A long gap's further letters all weigh `longStay`. */
export function weighFloatGaps(gaps: usize, logits: usize, rows: usize, longStay: f64): void {
  for (let row: usize = 0; row < rows; row++, gaps += 64, logits += 32) {
    const letter = logistic(v128.load(logits));
    const site = logistic(v128.load(logits, 16));
    v128.store(gaps, f64x2.promote_low_f32x4(letter));
    store<f64>(gaps, f32x4.extract_lane(letter, 2), 16);
    store<f64>(gaps, 1, 24);
    v128.store(gaps, f64x2.promote_low_f32x4(site), 32);
    store<f64>(gaps, f32x4.extract_lane(site, 2), 48);
    store<f64>(gaps, longStay, 56);
  }
}
