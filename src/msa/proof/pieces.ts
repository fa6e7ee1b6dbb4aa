// An alignment with an anchor of the overlap is the left piece's up to there, and the right piece's from there on.
// The overlap's own columns complete both, so the alignment earns at most the pieces' optima less the overlap's points.
import { Interrupted, Meter } from '../../runtime/meter.js';
import { type Anchor, anchorsOf, chooseOverlap, mostPointsWithout } from '../bounds/banded/overlap.js';
import { pairOptimaWork } from '../bounds/banded/pair-bound.js';
import { complement, strayCost } from '../scoring/costs.js';
import type { Layout } from '../layout.js';
import { profilePoints } from '../scoring/column-scores.js';
import type { MatrixObjective } from '../scoring/matrix-objective.js';
import { boundByPairs, type Limits } from './beyond-search.js';
import { ProofState } from './state.js';

/** Cutting a family and its pieces takes about this many times the work of its pairs' optima. */
const CUTTING_WORK = 10;
/** A cut that leaves a piece more of the columns than this gains too little. */
const MAX_PIECE_SHARE = 0.8;

/** The letters from `from[i]` up to `to[i]` of each sequence i. */
interface Span {
  from: readonly number[];
  to: readonly number[];
}

/** The span must be whole columns of the layout, with a letter of every sequence. */
function layoutOf({ columns }: Layout, { from, to }: Span): Layout {
  const first = Math.min(...columns.map((row, i) => row[from[i]]));
  const last = Math.max(...columns.map((row, i) => row[to[i] - 1]));
  return {
    width: last + 1 - first,
    columns: columns.map((row, i) => row.slice(from[i], to[i]).map((column) => column - first)),
  };
}

/** For a layout of the letters that start at `from`. */
function holds({ columns }: Layout, { letters }: Anchor, from?: readonly number[]): boolean {
  return new Set(columns.map((row, i) => row[letters[i] - (from?.[i] ?? 0)])).size === 1;
}

/** The left layout up to the anchor, and the right one, whose letters start at `from`, after it. */
function joined(left: Layout, right: Layout, from: readonly number[], { letters }: Anchor): Layout {
  const shift = left.columns[0][letters[0]] - right.columns[0][letters[0] - from[0]];
  const columns = right.columns.map((row, i) => {
    const whole = new Int32Array(from[i] + row.length);
    whole.set(
      row.map((column) => column + shift),
      from[i],
    );
    whole.set(left.columns[i].subarray(0, letters[i]));
    return whole;
  });
  return { width: right.width + shift, columns };
}

/** Proves the two sides of an overlap apart. No alignment that breaks all its anchors may beat the state's. */
export async function proveSides(
  state: ProofState,
  objective: MatrixObjective,
  overlap: readonly Anchor[],
  provePiece: (piece: ProofState) => Promise<void>,
): Promise<void> {
  const { layout } = state;
  const shared = { from: overlap[0].letters, to: overlap.at(-1)!.letters.map((x) => x + 1) };
  const spans = [
    { from: objective.lengths.map(() => 0), to: shared.to },
    { from: shared.from, to: objective.lengths },
  ];
  const pieces = spans.map(
    (span, side) =>
      new ProofState(objective.slice(span.from, span.to), layoutOf(layout, span), ({ share }) => {
        state.advanceTo((side + share) / 2);
        state.report();
      }),
  );
  for (const piece of pieces) {
    await provePiece(piece);
    state.absorb(piece);
  }
  const [left, right] = pieces.map((piece) => piece.layout);
  const seams = overlap.filter((anchor) => holds(left, anchor) && holds(right, anchor, shared.from));
  if (seams.length > 0) state.offer(joined(left, right, shared.from, seams[seams.length >> 1]));
  // Any alignment of the overlap that has all the anchors will do, and a better one gives a closer bound.
  const overlapPoints = [layout, state.layout]
    .filter((each) => overlap.every((anchor) => holds(each, anchor)))
    .map((each) => profilePoints(objective.slice(shared.from, shared.to), layoutOf(each, shared)));
  const points = pieces.reduce((sum, piece) => sum + complement(piece.objective, piece.lowerBound), 0);
  state.raiseLowerBound(complement(objective, points - Math.max(...overlapPoints)));
}

/** Returns false if the family has no overlap that every better alignment shares. */
export async function proveInPieces(
  state: ProofState,
  objective: MatrixObjective,
  limits: Limits,
  provePiece: (piece: ProofState) => Promise<void>,
): Promise<boolean> {
  const { layout } = state;
  const anchors = anchorsOf(objective, layout);
  if (anchors.length === 0 || CUTTING_WORK * pairOptimaWork(objective, layout) > limits.work) return false;
  await boundByPairs(state, limits, { shareOfEffort: 0 });
  if (state.proven || limits.signal?.aborted) return true;
  const overlap = chooseOverlap(anchors, 2 * (state.gap + strayCost(objective)));
  const [first, last] = [overlap[0], overlap.at(-1)].map(({ letters }) => layout.columns[0][letters[0]]);
  if (Math.max(last + 1, layout.width - first) > MAX_PIECE_SHARE * layout.width) return false;
  state.enter('pieces');
  try {
    const elsewhere = await mostPointsWithout(overlap, objective, layout, new Meter(limits.signal));
    if (elsewhere > complement(objective, state.upperBound)) return false;
  } catch (error) {
    if (error instanceof Interrupted) return true;
    throw error;
  }
  await proveSides(state, objective, overlap, provePiece);
  return true;
}
