// How much an alignment loses in one triple, at least, if it takes an edge of one of the triple's pairs.
import { tooLarge } from './certificate.js';
import { MAX_LOSS } from './region.js';
import { Edge, fillBackward, fillRow, type Pass, Slot, SLOTS, type Triple } from './triple.js';

/** A row is filled this far past the rows before it, and twice as far each time that a path may go on. */
const FIRST_REACH = 4;
/** At 56 bytes each. */
const MAX_LAYER_CELLS = 2 ** 22;

const { min, max } = Math;

/** Notes the losses of three alignments, which take the three edges of a cell. */
function lower(losses: Int32Array, cell: number, first: number, second: number, both: number): void {
  const at = 3 * cell;
  if (first < losses[at + Edge.First]) losses[at + Edge.First] = max(first, 0);
  if (second < losses[at + Edge.Second]) losses[at + Edge.Second] = max(second, 0);
  if (both < losses[at + Edge.Both]) losses[at + Edge.Both] = max(both, 0);
}

/**
 * Fills the table backward and then forward, holding two layers at a time. The forward pass follows only the paths
 * that lose at most `cap`, so any other edge counts as losing just more. Edges go by the cell that they enter.
 * `rest` holds what the backward pass finds: all of a cell's values if it has room, and otherwise the first.
 */
export function measureLosses(
  triple: Triple,
  [leaving, entering]: Int32Array[][],
  cap: number,
  rest: Int32Array,
): { optimum: number; losses: Int32Array[] } {
  const { members, bands, region, scale } = triple;
  const [xy, xz, yz] = bands;
  const firstCells = xy.starts.map((row) => region.starts[row]);
  const layerCells = firstCells.reduce((most, first, x) => max(most, first - firstCells[max(x - 1, 0)]), 0);
  if (layerCells > MAX_LAYER_CELLS) throw tooLarge('its tables');
  const values = new Int32Array(SLOTS * (1 + 2 * layerCells));
  const places = Float64Array.from(firstCells, (first, x) => SLOTS * (1 + (x & 1) * layerCells - first));
  const isExact = rest.length >= SLOTS * region.size;
  const [kept, stride] = isExact ? [SLOTS, 1] : [1, SLOTS];
  const optimum = fillBackward(triple, { edges: leaving, values, places }, (x) => {
    const [start, end] = [kept * firstCells[x], kept * firstCells[x + 1]];
    for (let n = start, at = (places[x] + SLOTS * firstCells[x]) | 0; n < end; n++, at += stride)
      rest[n] = values[at];
  });

  const losses = bands.map(({ size }) => new Int32Array(3 * size).fill(min(cap + 1, MAX_LOSS)));
  const [inXY, inXZ, inYZ] = losses;
  const [from, to] = [new Int32Array(xy.size), new Int32Array(xy.size)];
  const byMove = new Int32Array(SLOTS * (members[2].length + 1));
  const pass: Pass = { step: -1, edges: entering, values, places, from, to, byMove };
  // The two moves at a cell get two openings back at most.
  const refund = 2 * scale * max(...members.map(({ opens }) => opens.reduce((a, b) => max(a, b))));
  const lossAt = (x: number, cell: number): number =>
    optimum - values[(places[x] + SLOTS * cell) | 0] - rest[kept * cell] - refund;
  const lossBy = (move: Slot, z: number, cell: number): number =>
    optimum - byMove[SLOTS * z + move] - (isExact ? rest[SLOTS * cell + move] : rest[cell] + refund);

  xy.forEach((x, y, row) => {
    let first = x + y === 0 ? 0 : region.to[row];
    let end = 0;
    for (const before of [xy.cell(x - 1, y), xy.cell(x, y - 1), xy.cell(x - 1, y - 1)]) {
      if (before < 0 || from[before] >= to[before]) continue;
      first = min(first, from[before]);
      end = max(end, to[before]);
    }
    from[row] = first = max(first, region.from[row]);
    if (first >= region.to[row] || first > end) return;
    const [base, xzBase, yzBase] = [region.base(row), xz.base(x), yz.base(y)];
    for (let reach = FIRST_REACH; ; reach *= 2) {
      to[row] = min(end + reach, region.to[row]);
      fillRow(triple, pass, x, y, row);
      if (to[row] === region.to[row] || lossAt(x, base + to[row] - 1) > cap) break;
    }
    while (from[row] < to[row] && lossAt(x, base + from[row]) > cap) from[row]++;
    while (from[row] < to[row] && lossAt(x, base + to[row] - 1) > cap) to[row]--;
    for (let z = from[row]; z < to[row]; z++) {
      const byX = lossBy(Slot.X, z, base + z);
      const byY = lossBy(Slot.Y, z, base + z);
      const byZ = lossBy(Slot.Z, z, base + z);
      const byXY = lossBy(Slot.XY, z, base + z);
      const byXZ = lossBy(Slot.XZ, z, base + z);
      const byYZ = lossBy(Slot.YZ, z, base + z);
      const byXYZ = lossBy(Slot.XYZ, z, base + z);
      lower(inXY, row, min(byX, byXZ), min(byY, byYZ), min(byXY, byXYZ));
      lower(inXZ, xzBase + z, min(byX, byXY), min(byZ, byYZ), min(byXZ, byXYZ));
      lower(inYZ, yzBase + z, min(byY, byXY), min(byZ, byXZ), min(byYZ, byXYZ));
    }
  });
  // No edge enters the first cell, where every alignment starts.
  for (const ofPair of losses) ofPair.fill(0, 0, 3);
  return { optimum, losses };
}
