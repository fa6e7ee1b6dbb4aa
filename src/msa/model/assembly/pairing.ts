// How likely each column of a nucleotide profile is to pair with a later or an earlier one, by the sum over all
// nested structures (McCaskill 1990) under a rough energy model. Span (i, d) runs from column i to i + d.
import { exp } from './exp';

/** No pair spans more columns. */
const SPAN: usize = 128;
const LEAST_SPAN: usize = 4;
/** Half the weight's log of a stack, for each of its two pairs. */
const GC: f32 = 1.9;
const AU: f32 = 0.8;
const GU: f32 = 0.35;
/** The weights of closing a loop, of an unpaired letter in one, and of a helix broken by one letter or by two. */
const LOOP: f64 = 0.004;
const UNPAIRED: f64 = 0.93;
const BULGE: f64 = 0.008;
const MISMATCH: f64 = 0.04;

/** Each is a row for each column and a number for each span. */
let pairWeights: usize;
let paired: usize;
let inLoop: usize;
let outsidePaired: usize;
let outsideLoop: usize;

function cell(table: usize, i: usize, d: usize): usize {
  return table + ((i * SPAN + d) << 3);
}

function get(table: usize, i: usize, d: usize): f64 {
  return load<f64>(cell(table, i, d));
}

function add(table: usize, i: usize, d: usize, term: f64): void {
  store<f64>(cell(table, i, d), get(table, i, d) + term);
}

/** `first` and `second` hold the square roots of the frequencies of A, C, G and U. */
function pairWeight(first: v128, second: v128): f64 {
  const mirrored = f32x4.mul(first, v128.shuffle<f32>(second, second, 3, 2, 1, 0));
  const wobble = f32x4.mul(first, v128.shuffle<f32>(second, second, 0, 1, 3, 2));
  const gc = f32x4.extract_lane(mirrored, 1) + f32x4.extract_lane(mirrored, 2);
  const au = f32x4.extract_lane(mirrored, 0) + f32x4.extract_lane(mirrored, 3);
  const gu = f32x4.extract_lane(wobble, 2) + f32x4.extract_lane(wobble, 3);
  const fit = gc + au + gu;
  if (fit < 0.2) return 0;
  const share = min<f32>(1, fit);
  return share * share * f32x4.extract_lane(exp(f32x4.splat((GC * gc + AU * au + GU * gu) / fit)), 0);
}

function addScaled(target: usize, source: usize, factor: f64, count: usize): void {
  const factors = f64x2.splat(factor);
  for (let offset: usize = 0; offset + 8 < count << 3; offset += 16) {
    v128.store(
      target + offset,
      f64x2.add(v128.load(target + offset), f64x2.mul(factors, v128.load(source + offset))),
    );
  }
  const last = (count - 1) << 3;
  if (count & 1) store<f64>(target + last, load<f64>(target + last) + factor * load<f64>(source + last));
}

function dot(first: usize, second: usize, count: usize): f64 {
  let sums = f64x2.splat(0);
  for (let offset: usize = 0; offset + 8 < count << 3; offset += 16) {
    sums = f64x2.add(sums, f64x2.mul(v128.load(first + offset), v128.load(second + offset)));
  }
  const last = (count - 1) << 3;
  return (
    f64x2.extract_lane(sums, 0) +
    f64x2.extract_lane(sums, 1) +
    (count & 1 ? load<f64>(first + last) * load<f64>(second + last) : 0)
  );
}

/** The weight of the pair (i, d) going straight on to the pair that lies `left` and `right` columns further in. */
function stacking(i: usize, d: usize, left: usize, right: usize): f64 {
  const kind: f64 = left + right == 2 ? 1 : left + right == 3 ? BULGE : MISMATCH;
  return kind * get(pairWeights, i, d) * get(pairWeights, i + left, d - left - right);
}

/** `inLoop` counts the letters from i as its span. */
function fillInside(i: usize, spans: usize): void {
  add(inLoop, i, 0, 1);
  addScaled(cell(inLoop, i, 1), cell(inLoop, i + 1, 0), UNPAIRED, min(spans, SPAN - 1));
  for (let d = LEAST_SPAN; d < spans; d++) {
    if (get(pairWeights, i, d) == 0) continue;
    let sum = LOOP * get(inLoop, i + 1, d - 1);
    for (let step: usize = 0; step < 4; step++) {
      const left: usize = 1 + (step & 1);
      const right: usize = 1 + (step >> 1);
      sum += stacking(i, d, left, right) * get(paired, i + left, d - left - right);
    }
    add(paired, i, d, sum);
    addScaled(cell(inLoop, i, d + 1), cell(inLoop, i + d + 1, 0), sum, SPAN - d - 1);
  }
}

/** The steps of `fillInside`, backwards. */
function fillOutside(i: usize, spans: usize): void {
  addScaled(cell(outsideLoop, i + 1, 0), cell(outsideLoop, i, 1), UNPAIRED, min(spans, SPAN - 1));
  for (let d = LEAST_SPAN; d < spans; d++) {
    if (get(pairWeights, i, d) == 0) continue;
    add(outsidePaired, i, d, dot(cell(outsideLoop, i, d + 1), cell(inLoop, i + d + 1, 0), SPAN - d - 1));
    addScaled(cell(outsideLoop, i + d + 1, 0), cell(outsideLoop, i, d + 1), get(paired, i, d), SPAN - d - 1);
    const outside = get(outsidePaired, i, d);
    add(outsideLoop, i + 1, d - 1, LOOP * outside);
    for (let step: usize = 0; step < 4; step++) {
      const left: usize = 1 + (step & 1);
      const right: usize = 1 + (step >> 1);
      add(outsidePaired, i + left, d - left - right, stacking(i, d, left, right) * outside);
    }
  }
}

/**
 * Reads each column's four letters at `letters`, and writes four numbers after them: the chances of pairing with
 * a later and an earlier column, and the same for near ones alone. `tables` has 5 SPAN + 2 zeros for each column
 * and one more.
 */
export function describePairing(letters: usize, rowBytes: usize, count: usize, tables: usize): void {
  const tableBytes = ((count + 1) * SPAN) << 3;
  pairWeights = tables;
  paired = tables + tableBytes;
  inLoop = tables + 2 * tableBytes;
  outsidePaired = tables + 3 * tableBytes;
  outsideLoop = tables + 4 * tableBytes;
  // The sum over the structures from column i on, over that from i + 1 on. The sums themselves would overflow.
  const growth = tables + 5 * tableBytes;
  // The chance that column i is the next outside every pair.
  const reached = growth + ((count + 1) << 3);

  add(inLoop, count, 0, 1);
  for (let i = count; i-- > 0;) {
    const spans = min(SPAN, count - i);
    const own = v128.load(letters + i * rowBytes);
    for (let d = LEAST_SPAN; d < spans; d++)
      add(pairWeights, i, d, pairWeight(own, v128.load(letters + (i + d) * rowBytes)));
    fillInside(i, spans);
    let sum: f64 = 1;
    for (let d: usize = 1, skipped: f64 = 1; d < spans; d++) {
      skipped /= load<f64>(growth + ((i + d) << 3));
      sum += get(paired, i, d) * skipped;
    }
    store<f64>(growth + (i << 3), sum);
  }

  store<f64>(reached, 1);
  for (let i: usize = 0; i < count; i++) {
    const spans = min(SPAN, count - i);
    for (let d: usize = 0, outside = load<f64>(reached + (i << 3)); d < spans; d++) {
      outside /= load<f64>(growth + ((i + d) << 3));
      add(outsidePaired, i, d, outside);
      add(reached, 0, i + d + 1, d == 0 ? outside : outside * get(paired, i, d));
    }
    fillOutside(i, spans);
    for (let d = LEAST_SPAN; d < spans; d++) {
      const chance = <f32>(get(paired, i, d) * get(outsidePaired, i, d));
      if (chance < 1e-3) continue;
      const near = (chance * 16) / (<f32>d + 12);
      const own = letters + i * rowBytes;
      const partner = own + d * rowBytes;
      v128.store(own, f32x4.add(v128.load(own, 16), f32x4(chance, 0, near, 0)), 16);
      v128.store(partner, f32x4.add(v128.load(partner, 16), f32x4(0, chance, 0, near)), 16);
    }
  }
}
