// How much an alignment loses in one triple, at least, if it passes a cell of one of the triple's pairs.
import { tooLarge } from './certificate.js';
import { MAX_LOSS } from './region.js';
import { fillBackward, fillRow, type Pass, SLOTS, type Triple } from './triple.js';

/** A row is filled this far past the rows before it, and twice as far each time that a path may go on. */
const FIRST_REACH = 4;
/** At 56 bytes each. */
const MAX_LAYER_CELLS = 2 ** 22;

/**
 * Fills the table backward and then forward, holding two layers at a time. The forward pass follows only the paths
 * that lose at most `cap`, so any other cell counts as losing just more. `rest` has room for a number for each cell.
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
  const layerCells = firstCells.reduce(
    (most, first, x) => Math.max(most, first - firstCells[Math.max(x - 1, 0)]),
    0,
  );
  if (layerCells > MAX_LAYER_CELLS) throw tooLarge('its tables');
  const values = new Int32Array(SLOTS * (1 + 2 * layerCells));
  const places = Float64Array.from(firstCells, (first, x) => SLOTS * (1 + (x & 1) * layerCells - first));
  const optimum = fillBackward(triple, { edges: leaving, values, places }, (x) => {
    for (
      let cell = firstCells[x], at = (places[x] + SLOTS * cell) | 0;
      cell < firstCells[x + 1];
      cell++, at += SLOTS
    )
      rest[cell] = values[at];
  });

  const losses = bands.map(({ size }) => new Int32Array(size).fill(Math.min(cap + 1, MAX_LOSS)));
  const [inXY, inXZ, inYZ] = losses;
  const [from, to] = [new Int32Array(xy.size), new Int32Array(xy.size)];
  const pass: Pass = { step: -1, edges: entering, values, places, from, to };
  // The two moves at a cell get two openings back at most.
  const refund = 2 * scale * Math.max(...members.map(({ opens }) => opens.reduce((a, b) => Math.max(a, b))));
  const lossAt = (x: number, cell: number): number =>
    Math.max(0, optimum - values[(places[x] + SLOTS * cell) | 0] - rest[cell] - refund);

  xy.forEach((x, y, row) => {
    let first = x + y === 0 ? 0 : region.to[row];
    let end = 0;
    for (const before of [xy.cell(x - 1, y), xy.cell(x, y - 1), xy.cell(x - 1, y - 1)]) {
      if (before < 0 || from[before] >= to[before]) continue;
      first = Math.min(first, from[before]);
      end = Math.max(end, to[before]);
    }
    from[row] = first = Math.max(first, region.from[row]);
    if (first >= region.to[row] || first > end) return;
    const base = region.starts[row] - region.from[row];
    for (let reach = FIRST_REACH; ; reach *= 2) {
      to[row] = Math.min(end + reach, region.to[row]);
      fillRow(triple, pass, x, y, row);
      if (to[row] === region.to[row] || lossAt(x, base + to[row] - 1) > cap) break;
    }
    while (from[row] < to[row] && lossAt(x, base + from[row]) > cap) from[row]++;
    while (from[row] < to[row] && lossAt(x, base + to[row] - 1) > cap) to[row]--;
    for (
      let z = from[row], xzCell = xz.cell(x, z), yzCell = yz.cell(y, z);
      z < to[row];
      z++, xzCell++, yzCell++
    ) {
      const loss = lossAt(x, base + z);
      if (loss < inXY[row]) inXY[row] = loss;
      if (loss < inXZ[xzCell]) inXZ[xzCell] = loss;
      if (loss < inYZ[yzCell]) inYZ[yzCell] = loss;
    }
  });
  return { optimum, losses };
}
