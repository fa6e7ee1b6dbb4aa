import { intAt } from '../../assembly/structs';

/** What a profile keeps of a column, as sums of its rows' weights. The weight of each letter follows. */
@unmanaged
export class Tally {
  /** Rows with a letter here. */
  occupied: f32;
  /** Rows with a letter here and in the column before. */
  continuing: f32;
  /** Rows whose first letter is here. */
  starting: f32;
  /** Rows whose last letter is here. */
  ending: f32;
}

export const TALLY_BYTES: usize = 16;

/** The tallies of a part of one sequence alone, which may have its start and its end. */
export function tallySequence(
  tallies: usize,
  codes: usize,
  length: usize,
  letters: usize,
  weight: f32,
  hasStart: bool,
  hasEnd: bool,
): void {
  if (length == 0) return;
  const columnBytes = TALLY_BYTES + (letters << 2);
  memory.fill(tallies, 0, length * columnBytes);
  for (let x: usize = 0, tally = tallies; x < length; x++, tally += columnBytes) {
    v128.store(tally, f32x4(weight, weight, 0, 0));
    const code: usize = load<u8>(codes + x);
    if (code < letters) store<f32>(tally + (code << 2), weight, TALLY_BYTES);
  }
  if (hasStart) v128.store(tallies, f32x4(weight, 0, weight, 0));
  if (hasEnd) changetype<Tally>(tallies + (length - 1) * columnBytes).ending = weight;
}

/** Adds each column of `source` to the one of `target` that `places` names. */
export function addColumns(
  target: usize,
  source: usize,
  places: usize,
  width: usize,
  columnBytes: usize,
): void {
  for (let column: usize = 0; column < width; column++, source += columnBytes) {
    const place = intAt(places, column);
    const merged = target + place * columnBytes;
    const continuing = changetype<Tally>(merged).continuing;
    for (let offset: usize = 0; offset < columnBytes; offset += 16) {
      v128.store(merged + offset, f32x4.add(v128.load(merged + offset), v128.load(source + offset)));
    }
    if (column > 0 && intAt(places, column - 1) + 1 != place)
      changetype<Tally>(merged).continuing = continuing;
  }
}

/**
 * Lists the columns in which at least `leastShare` of the rows that reach them have a letter, with their
 * commonest letters. Returns their number.
 */
export function findConsensus(
  columns: usize,
  codes: usize,
  tallies: usize,
  width: usize,
  letters: usize,
  leastShare: f32,
): usize {
  let count: usize = 0;
  let reaching: f32 = 0;
  for (let column: usize = 0; column < width; column++, tallies += TALLY_BYTES + (letters << 2)) {
    const tally = changetype<Tally>(tallies);
    reaching += tally.starting;
    if (tally.occupied > 0 && tally.occupied >= leastShare * reaching) {
      // Weights are not negative, so their bits compare as integers. The code rides in the lowest five.
      let best = i32x4.splat(<i32>letters);
      for (let code: usize = 0; code < letters; code += 4) {
        const weights = v128.and(v128.load(tallies + (code << 2), TALLY_BYTES), i32x4.splat(~31));
        best = i32x4.max_s(best, v128.or(weights, i32x4.add(i32x4.splat(<i32>code), i32x4(0, 1, 2, 3))));
      }
      best = i32x4.max_s(best, v128.shuffle<i32>(best, best, 2, 3, 0, 1));
      store<u8>(codes + count, max(i32x4.extract_lane(best, 0), i32x4.extract_lane(best, 1)) & 31);
      store<i32>(columns + (count++ << 2), <i32>column);
    }
    reaching -= tally.ending;
  }
  return count;
}
