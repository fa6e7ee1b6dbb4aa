import { intAt } from '../../assembly/structs';
import { Tally, TALLY_BYTES } from '../../profile/assembly/profile';

/** What the network is told of a column. The square roots of its letters' frequencies follow. */
@unmanaged
class Features {
  one: f32;
  /** Shares of the rows that reach the column: with a gap in it, back from a gap, starting, and ending. */
  gapped: f32;
  reopened: f32;
  starting: f32;
  ending: f32;
  /** The share of all rows that do not reach it. */
  absent: f32;
  /** The letters per row in the sparse columns left out before it. */
  inserted: f32;
  diversity: f32;
  meanDiversity: f32;
  depth: f32;
  nearStart: f32;
  nearEnd: f32;
}

/** Writes the square roots of the frequencies, and returns how far their sum is above a lone letter's. */
function describeLetters(target: usize, tally: Tally, letters: usize): f32 {
  let sum = f32x4.splat(0);
  for (let offset: usize = 0; offset < letters << 2; offset += 16) {
    const weights = v128.load(changetype<usize>(tally) + offset, TALLY_BYTES);
    const roots = f32x4.sqrt(f32x4.mul(weights, f32x4.splat(1 / tally.occupied)));
    v128.store(target + offset, roots);
    sum = f32x4.add(sum, roots);
  }
  sum = f32x4.add(sum, v128.shuffle<f32>(sum, sum, 2, 3, 0, 1));
  return f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1) - 1;
}

/** Describes the `count` listed columns of a profile whose rows weigh `weight` in all. */
export function describeColumns(
  target: usize,
  rowBytes: usize,
  tallies: usize,
  columns: usize,
  count: usize,
  letters: usize,
  weight: f32,
  depth: f32,
): void {
  let reaching: f32 = 0;
  let inserted: f32 = 0;
  let diversity: f32 = 0;
  for (let column: usize = 0, n: usize = 0; n < count; column++, tallies += TALLY_BYTES + (letters << 2)) {
    const tally = changetype<Tally>(tallies);
    reaching += tally.starting;
    if (column == intAt(columns, n)) {
      const features = changetype<Features>(target + n * rowBytes);
      const perRow: f32 = 1 / max(reaching, tally.occupied);
      const skips = n > 0 && intAt(columns, n - 1) + 1 < column;
      features.one = 1;
      features.gapped = sqrt(max<f32>(0, 1 - tally.occupied * perRow - 1e-4));
      features.reopened = skips
        ? 0
        : sqrt(max<f32>(0, (tally.occupied - tally.continuing - tally.starting) * perRow - 1e-4));
      features.starting = tally.starting * perRow;
      features.ending = tally.ending * perRow;
      features.absent = 1 - reaching / weight;
      features.inserted = sqrt(min<f32>(inserted * perRow, 2));
      features.diversity =
        describeLetters(changetype<usize>(features) + offsetof<Features>(), tally, letters) / 2;
      features.depth = depth;
      features.nearStart = 8 / (<f32>n + 8);
      features.nearEnd = 8 / (<f32>(count - n) + 7);
      diversity += features.diversity;
      inserted = 0;
      n++;
    } else inserted += tally.occupied;
    reaching -= tally.ending;
  }
  for (let n: usize = 0; n < count; n++)
    changetype<Features>(target + n * rowBytes).meanDiversity = diversity / <f32>count;
}
