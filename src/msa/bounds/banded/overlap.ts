// A long family is cut in two pieces that overlap. The overlap is a stretch of the best alignment, and its anchors
// are its columns of one repeated letter.
import type { Meter } from '../../../runtime/meter.js';
import type { Layout } from '../../layout.js';
import type { LetterObjective, Objective, PairScores } from '../../scoring/objective.js';
import { BandedPairs } from './banded-pair.js';
import { Ceilings } from './ceilings.js';
import { bandOf } from './pair-bound.js';

/** A column that holds a letter of every sequence, so that no gap is open on either side of it. */
export interface Anchor {
  /** Its letter in each sequence. */
  letters: number[];
  /** What the test of the overlap takes off each of its matches. */
  penalty: number;
}

/** With so much of their points gone, the anchors' matches are still better than a detour. */
const PENALTY_SHARE = 0.6;
/** Near a gap, alignments that are nearly as good break the anchors, and the overlap would fail its test. */
const CLEARANCE = 6;

/** The layout's anchors that have no gap within `clearance` columns, in order. */
export function anchorsOf(
  objective: LetterObjective,
  { width, columns }: Layout,
  clearance = CLEARANCE,
): Anchor[] {
  const { codes, points } = objective;
  const counts = new Int32Array(width);
  for (const row of columns) for (const column of row) counts[column]++;
  const anchors: Anchor[] = [];
  const letters = columns.map(() => 0);
  for (let column = 0; column < width; column++) {
    const around = counts.subarray(Math.max(column - clearance, 0), column + clearance + 1);
    if (around.some((count) => count < columns.length)) continue;
    columns.forEach((row, i) => {
      while (row[letters[i]] < column) letters[i]++;
    });
    const code = codes[0][letters[0]];
    const penalty = Math.floor(PENALTY_SHARE * points[code][code]);
    if (penalty > 0 && letters.every((x, i) => codes[i][x] === code))
      anchors.push({ letters: [...letters], penalty });
  }
  return anchors;
}

/** The fewest anchors round the middle one that cost an alignment so many points, if it breaks them all. */
export function chooseOverlap(anchors: readonly Anchor[], points: number): Anchor[] {
  let [from, to] = [anchors.length >> 1, anchors.length >> 1];
  for (let left = points; left > 0 && to - from < anchors.length;) {
    const { letters, penalty } = anchors[(to - from) % 2 === 0 ? to++ : --from];
    left -= (letters.length - 1) * penalty;
  }
  return anchors.slice(from, to);
}

function penalised(objective: Objective, overlap: readonly Anchor[]): PairScores {
  const { lengths, gaps, top, bottom } = objective;
  const anchorsByLetter = lengths.map(
    (_, i) => new Map(overlap.map((anchor) => [anchor.letters[i], anchor])),
  );
  return {
    lengths,
    gaps,
    top,
    bottom,
    asMatrix: () => undefined,
    match(i, x, j, y) {
      const anchor = anchorsByLetter[i].get(x);
      return objective.match(i, x, j, y) - (anchor?.letters[j] === y ? anchor.penalty : 0);
    },
    matchRow(i, x, j, from, to, row) {
      objective.matchRow(i, x, j, from, to, row);
      const anchor = anchorsByLetter[i].get(x);
      if (anchor && anchor.letters[j] >= from && anchor.letters[j] < to)
        row[anchor.letters[j] - from] -= anchor.penalty;
    },
  };
}

/**
 * No alignment that breaks every anchor earns more. A broken column keeps at most the matches of all its letters but
 * one, so that is the most that the penalties can take from such an alignment.
 */
export async function mostPointsWithout(
  overlap: readonly Anchor[],
  objective: Objective,
  layout: Layout,
  meter: Meter,
): Promise<number> {
  const count = objective.lengths.length;
  const [reduced, ceilings] = [penalised(objective, overlap), new Ceilings(objective)];
  const pairs = new BandedPairs(reduced, meter, Math.max(...objective.lengths));
  let points = overlap.reduce((sum, { penalty }) => sum + (penalty * (count - 1) * (count - 2)) / 2, 0);
  for (let j = 1; j < count; j++) {
    for (let i = 0; i < j; i++) points += await pairs.mostPoints(bandOf(ceilings, reduced, layout, i, j));
  }
  return points;
}
