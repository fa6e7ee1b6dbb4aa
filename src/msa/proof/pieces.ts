// An alignment with an anchor of the overlap is the left piece's up to there, and the right piece's from there on.
// The overlap's own columns complete both, so the alignment earns at most the pieces' optima less the overlap's points.
import { Meter } from '../../runtime/meter.js';
import { fitsBandedPairs } from '../bounds/banded/banded-pair.js';
import { type Anchor, anchorsOf, chooseOverlap, mostPointsWithout } from '../bounds/banded/overlap.js';
import { pairOptimaWork } from '../bounds/banded/pair-bound.js';
import { MAX_TABLE_SEQUENCES } from '../bounds/table-memory.js';
import { fitsLattice } from '../lattice/packing.js';
import { complement, strayCost } from '../scoring/costs.js';
import type { Layout } from '../layout.js';
import { profilePoints } from '../scoring/column-scores.js';
import type { LetterObjective } from '../scoring/objective.js';
import { boundByPairs } from './by-pairs.js';
import { pairCells } from './effort.js';
import { Evidence } from './evidence.js';
import type { Method, Proof, ProofOptions } from './proof.js';
import { ProofState } from './state.js';

/** Past so many cells in its pairs a family is cut, if it can be, and its pieces are cut down to these. */
const [MAX_WHOLE_CELLS, MAX_PIECE_CELLS] = [2e7, 1e6];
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
  objective: LetterObjective,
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
    if (state.evidence) piece.evidence = new Evidence();
    await provePiece(piece);
    state.absorb(piece);
  }
  const [left, right] = pieces.map((piece) => piece.layout);
  const seams = overlap.filter((anchor) => holds(left, anchor) && holds(right, anchor, shared.from));
  if (seams.length > 0) state.offer(joined(left, right, shared.from, seams[seams.length >> 1]));
  // Any alignment of the overlap that has all the anchors will do, and a better one gives a closer bound.
  const keepsAnchors = overlap.every((anchor) => holds(state.layout, anchor));
  const pointsOf = (each: Layout): number => profilePoints(objective.slice(shared.from, shared.to), each);
  const [between] = (keepsAnchors ? [layout, state.layout] : [layout])
    .map((each) => layoutOf(each, shared))
    .sort((a, b) => pointsOf(b) - pointsOf(a));
  const bounds = pieces.map((piece) => complement(piece.objective, piece.lowerBound));
  const mostPoints = bounds[0] + bounds[1] - pointsOf(between);
  state.raiseLowerBound(complement(objective, mostPoints));
  state.evidence?.useCut(
    overlap,
    between,
    pieces.map((piece, side) => piece.evidence!.claim(bounds[side])),
    mostPoints,
  );
}

/** An overlap that every alignment at least as good as the best so far passes through, if there is one. */
async function findOverlap(proof: Proof, objective: LetterObjective): Promise<Anchor[] | undefined> {
  const { state } = proof;
  const { layout } = state;
  const anchors = anchorsOf(objective, layout);
  if (anchors.length === 0 || CUTTING_WORK * pairOptimaWork(objective, layout) > proof.work) return undefined;
  await boundByPairs(proof, { shareOfEffort: 0 });
  if (state.proven) return undefined;
  const overlap = chooseOverlap(anchors, 2 * (state.gap + strayCost(objective)));
  const [first, last] = [overlap[0], overlap.at(-1)].map(({ letters }) => layout.columns[0][letters[0]]);
  if (Math.max(last + 1, layout.width - first) > MAX_PIECE_SHARE * layout.width) return undefined;
  state.enter('pieces');
  const elsewhere = await mostPointsWithout(overlap, objective, layout, new Meter(proof.search.signal));
  return elsewhere > complement(objective, state.upperBound) ? undefined : overlap;
}

function isBetterCut(proof: Proof): boolean {
  const { state, effort, heuristic, search } = proof;
  const { objective } = state;
  // Without a search, the pieces take minutes.
  const isInReach =
    fitsLattice(objective) ||
    (effort === 'unlimited' && heuristic === 'shifted' && objective.lengths.length <= MAX_TABLE_SEQUENCES);
  const isPiece = proof.options.pieceWork !== undefined;
  const maxCells = search.tuning?.pieceCells ?? (isPiece ? MAX_PIECE_CELLS : MAX_WHOLE_CELLS);
  if (!isInReach || pairCells(objective.lengths) <= maxCells || !fitsBandedPairs(objective)) return false;
  // Only a whole family has checkpoints.
  const prefersWhole = effort === 'quick' || heuristic !== 'shifted' || Boolean(search.workDirs?.length);
  return !(prefersWhole && proof.fitsTables());
}

/** Cuts a long family in two, and hands each piece to `prove`. */
export function inPieces(prove: (piece: ProofState, options: ProofOptions) => Promise<void>): Method {
  return {
    appliesTo: (proof) => proof.state.objective.asMatrix() !== undefined && isBetterCut(proof),

    async narrow(proof) {
      const { state, options, search } = proof;
      const objective = state.objective.asMatrix()!;
      const overlap = await findOverlap(proof, objective);
      if (!overlap) return 'go on';
      const forPiece = {
        ...options,
        pieceWork: proof.work / 2,
        isUseless: undefined,
        search: { ...search, workDirs: undefined, executor: undefined },
      };
      await proveSides(state, objective, overlap, (piece) => prove(piece, forPiece));
      return proof.effort === 'unlimited' && proof.fitsTables() ? 'go on' : 'final';
    },
  };
}
