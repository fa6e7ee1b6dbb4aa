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

/** What it is told besides, if it `readsIndels`. */
@unmanaged
class Indels {
  /** The share of the rows that reach the column with a gap in it, and the root of that whose gap starts after it. */
  gapped: f32;
  opening: f32;
  /** As `inserted`, for the next column. */
  insertedAfter: f32;
  /** Over the whole stretch, which tells how freely this family gains and loses letters. */
  meanBreaks: f32;
}

/**
 * Describes the `count` listed columns of a profile whose rows weigh `weight` in all. `tallies` begin at
 * `firstColumn`, into which rows of the weight `reaching` run. So many more are listed `before` and `after` these.
 */
export function describeColumns(
  target: usize,
  rowBytes: usize,
  tallies: usize,
  columns: usize,
  count: usize,
  letters: usize,
  weight: f32,
  depth: f32,
  firstColumn: usize,
  reaching: f32,
  before: usize,
  after: usize,
): void {
  let inserted: f32 = 0;
  let diversity: f32 = 0;
  for (let column = firstColumn, n: usize = 0; n < count; column++, tallies += TALLY_BYTES + (letters << 2)) {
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
      features.nearStart = 8 / (<f32>(before + n) + 8);
      features.nearEnd = 8 / (<f32>(after + count - n) + 7);
      diversity += features.diversity;
      inserted = 0;
      n++;
    } else inserted += tally.occupied;
    reaching -= tally.ending;
  }
  for (let n: usize = 0; n < count; n++)
    changetype<Features>(target + n * rowBytes).meanDiversity = diversity / <f32>count;
}

/** Writes `Indels` at `target` from the `Features` at `source`. */
export function describeIndels(target: usize, source: usize, rowBytes: usize, count: usize): void {
  let breaks: f32 = 0;
  for (let n: usize = 0; n < count; n++) {
    const indels = changetype<Indels>(target + n * rowBytes);
    const own = changetype<Features>(source + n * rowBytes);
    indels.gapped = own.gapped * own.gapped;
    if (n + 1 == count) break;
    const next = changetype<Features>(source + (n + 1) * rowBytes);
    indels.opening = sqrt(
      max<f32>(0, next.gapped * next.gapped - indels.gapped + next.reopened * next.reopened - 1e-4),
    );
    indels.insertedAfter = next.inserted;
    breaks += indels.opening + min<f32>(next.inserted, 0.3);
  }
  const meanBreaks = sqrt<f32>((4 * breaks) / <f32>(count + 20));
  for (let n: usize = 0; n < count; n++) changetype<Indels>(target + n * rowBytes).meanBreaks = meanBreaks;
}
