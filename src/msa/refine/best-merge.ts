import { scratchKernels } from '../scratch.js';
import { cellCount, type Band } from '../profile/band.js';
import type { ColumnScores } from '../scoring/objective.js';
import type { GapProfile } from '../scoring/gap-profile.js';
import type { Merge } from '../profile/merge.js';

interface Kernels {
  loadColumns(columns: number, profile: number, size: number): void;
  fillMergeRow(
    firstColumns: number,
    secondColumns: number,
    matches: number,
    moves: number,
    a: number,
    from: number,
    to: number,
    previousFrom: number,
  ): number;
}

/** Which parts supply a column, numbered as in the kernel. */
const SECOND = 0;
const FIRST = 1;

/** The order in which the kernel reads a profile. */
const FIELDS = [
  'letters',
  'keptLetters',
  'gapOpen',
  'gapPrice',
  'keptOpen',
  'insertOpen',
  'insertPrice',
] as const;
const COLUMN_BYTES = 8 * (FIELDS.length + 4);

/** Walks back from the last cell. `moves` holds the band's cells row after row. */
function traceMerge({ from, to }: Band, moves: Uint8Array, lastMove: number): Merge {
  let a = from.length - 1;
  let b = to[a] - 1;
  const first = new Int32Array(a);
  const second = new Int32Array(b);
  let rowEnd = moves.length;
  let width = 0;
  for (let move = lastMove; a > 0 || b > 0; width++) {
    const earlierMove = (moves[rowEnd - to[a] + b] >> (2 * move)) & 3;
    if (move !== FIRST) second[--b] = width;
    if (move !== SECOND) {
      rowEnd -= to[a] - from[a];
      first[--a] = width;
    }
    move = earlierMove;
  }
  const fromStart = (fromEnd: number): number => width - 1 - fromEnd;
  return { width, first: first.map(fromStart), second: second.map(fromStart) };
}

/**
 * The best way to merge two parts inside a band, by Gotoh (1982), exact under quasi-natural gap counts. Its points are the
 * matches between the parts less every gap penalty of the whole.
 */
export function bestMerge(
  first: GapProfile,
  second: GapProfile,
  scores: ColumnScores,
  band: Band,
): Merge & { points: number } {
  const scratch = scratchKernels<Kernels>();
  const [rows, columns, cells] = [first.letters.length, second.letters.length, cellCount(band)];
  const at = scratch.reserve({
    profile: 8 * FIELDS.length * Math.max(rows, columns),
    first: COLUMN_BYTES * rows,
    second: COLUMN_BYTES * columns,
    matches: 8 * columns,
    moves: cells,
  });
  const { kernels, buffer } = scratch;
  for (const [profile, address] of [
    [first, at.first],
    [second, at.second],
  ] as const) {
    const size = profile.letters.length;
    const fields = new Float64Array(buffer, at.profile, FIELDS.length * size);
    FIELDS.forEach((field, index) => fields.set(profile[field], index * size));
    kernels.loadColumns(address, at.profile, size);
  }

  // Cell (a, b) matches the columns a - 1 and b - 1, counted from 0.
  const matches = new Float64Array(buffer, at.matches, columns).fill(0).subarray(1);
  const { from, to } = band;
  let rowStart = at.moves;
  let last = 0;
  for (let a = 0; a < rows; a++) {
    if (a > 0) scores.fill(a - 1, Math.max(0, from[a] - 1), to[a] - 1, matches);
    const previousFrom = a > 0 ? from[a - 1] : 0;
    last = kernels.fillMergeRow(
      at.first,
      at.second,
      at.matches,
      rowStart - from[a],
      a,
      from[a],
      to[a],
      previousFrom,
    );
    rowStart += to[a] - from[a];
  }
  const points = Math.floor(last / 4);
  return { ...traceMerge(band, new Uint8Array(buffer, at.moves, cells), last - 4 * points), points };
}
