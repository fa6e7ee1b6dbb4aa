// One row of a pair's table, four cells at a time. The caller adds the extension penalty to every letter's
// worth, so a gap costs only its opening, and the best gap along the row is a running maximum.

/**
 * Turns cells [from, to) of `best` from one row into the next; up to three more may follow. `above` holds
 * each column's best cell so far, `left` is the cell before `from`, and `points[y]` the match into cell y.
 */
export function fillPairRow(
  best: usize,
  above: usize,
  points: usize,
  from: usize,
  to: usize,
  left: i32,
  matchBonus: i32,
  open: i32,
): void {
  const bonus = i32x4.splat(matchBonus);
  const opening = i32x4.splat(open);
  let before = v128.load32_splat(best + ((from - 1) << 2));
  let leading = i32x4.splat(left);
  store<i32>(best + ((from - 1) << 2), left);
  for (let offset = from << 2; offset < to << 2; offset += 16) {
    const previous = v128.load(best + offset);
    const diagonal = v128.shuffle<i32>(before, previous, 3, 4, 5, 6);
    before = previous;
    const column = i32x4.max_s(v128.load(above + offset), previous);
    v128.store(above + offset, column);
    const matched = i32x4.add(diagonal, i32x4.add(v128.load(points + offset), bonus));
    const cells = i32x4.max_s(matched, i32x4.sub(column, opening));

    let running = i32x4.max_s(cells, v128.shuffle<i32>(cells, cells, 0, 0, 1, 2));
    running = i32x4.max_s(running, v128.shuffle<i32>(running, running, 0, 1, 0, 1));
    v128.store(best + offset, i32x4.max_s(cells, i32x4.sub(i32x4.max_s(running, leading), opening)));
    leading = i32x4.max_s(leading, v128.shuffle<i32>(running, running, 3, 3, 3, 3));
  }
}
