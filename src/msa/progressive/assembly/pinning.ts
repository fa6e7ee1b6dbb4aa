// The best chain of matches between letters and columns, where each break in the chain has one cost, whatever its
// length. Scores are 16-bit, and eight columns go at once.

/** Bytes before a row's first cell, of which the last two are the cell that matches nothing. */
const MARGIN: usize = 16;

/** The greatest of each lane and those before it, for lanes that are not negative. */
function runningMaximum(lanes: v128): v128 {
  const zero = i16x8.splat(0);
  lanes = i16x8.max_s(lanes, v128.shuffle<i16>(zero, lanes, 7, 8, 9, 10, 11, 12, 13, 14));
  lanes = i16x8.max_s(lanes, v128.shuffle<i16>(zero, lanes, 6, 7, 8, 9, 10, 11, 12, 13));
  return i16x8.max_s(lanes, v128.shuffle<i16>(zero, lanes, 4, 5, 6, 7, 8, 9, 10, 11));
}

/**
 * `scores` has `scoreBytes` for each code, and `breaks` the cost of a break before each column. `ending` and `best` are
 * tables for the best chain that ends in a cell, and the best up to it. Lists the matches from the last to the
 * first, as column and letter, and returns their number.
 */
export function chainByScores(
  matches: usize,
  scores: usize,
  scoreBytes: usize,
  breaks: usize,
  columns: usize,
  codes: usize,
  letters: usize,
  ending: usize,
  best: usize,
): usize {
  const cellBytes = ((columns + 7) & ~7) << 1;
  const rowBytes = MARGIN + cellBytes;
  memory.fill(ending, 0x80, rowBytes);
  memory.fill(best, 0, rowBytes);
  for (let x: usize = 0; x < letters; x++) {
    const own = scores + load<u8>(codes + x) * scoreBytes;
    const endingAbove = ending + x * rowBytes + MARGIN;
    const bestAbove = best + x * rowBytes + MARGIN;
    store<i16>(endingAbove + rowBytes - 2, i16.MIN_VALUE);
    store<i16>(bestAbove + rowBytes - 2, 0);
    let bestBefore = i16x8.splat(0);
    for (let y: usize = 0; y < cellBytes; y += 16) {
      const broken = i16x8.sub(v128.load(bestAbove + y - 2), v128.load(breaks + y));
      const here = i16x8.add_sat_s(v128.load(own + y), i16x8.max_s(v128.load(endingAbove + y - 2), broken));
      const upTo = i16x8.max_s(runningMaximum(i16x8.max_s(here, v128.load(bestAbove + y))), bestBefore);
      v128.store(endingAbove + rowBytes + y, here);
      v128.store(bestAbove + rowBytes + y, upTo);
      bestBefore = v128.shuffle<i16>(upTo, upTo, 7, 7, 7, 7, 7, 7, 7, 7);
    }
  }

  let count: usize = 0;
  for (let x = letters, y = columns, isUnbroken = false; x > 0 && y > 0;) {
    const cell = x * rowBytes + MARGIN + ((y - 1) << 1);
    const most = load<i16>(best + cell);
    if (isUnbroken || (most > 0 && load<i16>(ending + cell) == most)) {
      store<i32>(matches + (count << 3), <i32>--y);
      store<i32>(matches + (count++ << 3), <i32>--x, 4);
      const before = cell - rowBytes - 2;
      isUnbroken = load<i16>(ending + before) >= load<i16>(best + before) - load<i16>(breaks + (y << 1));
    } else if (load<i16>(best + cell - rowBytes) == most) x--;
    else y--;
  }
  return count;
}
