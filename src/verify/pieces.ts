// A long family is cut into two pieces that overlap. An anchor is a full column of the overlap, across which no gap
// stays open. An alignment with an anchor and the overlap's own alignment can swap their parts after it, which gives
// an alignment of each piece. So it earns at most the pieces' bounds less the overlap's points.
import { type Cut, sum } from './certificate.js';
import { type Check, eachPair, type Family, pieceOf, pointsOf } from './family.js';
import { pairOptimum } from './pair.js';

export interface Anchor {
  /** Its letter in each sequence. */
  letters: number[];
  penalty: number;
}

export function* readOverlap(
  family: Family,
  { starts, overlap }: Cut,
): Check<{ anchors: Anchor[]; pieces: Family[]; points: number }> {
  const anchors: Anchor[] = [];
  let ends = starts;
  for (const { filled, penalty } of overlap) {
    if (penalty > 0) anchors.push({ letters: ends, penalty });
    ends = ends.map((end, i) => end + filled[i]);
  }
  const rows = starts.map((_, i) => overlap.map(({ filled }) => filled[i]));
  const pieces = [pieceOf(family, undefined, ends), pieceOf(family, starts)];
  return { anchors, pieces, points: yield* pointsOf(pieceOf(family, starts, ends), rows) };
}

/**
 * No alignment that has none of the anchors earns more. The pairs pay a penalty for each match of an anchor, and
 * a broken anchor keeps at most the matches among all its letters but one.
 */
export function* mostPointsWithout(family: Family, anchors: readonly Anchor[]): Check<number> {
  const count = family.members.length;
  let points = (sum(anchors.map(({ penalty }) => penalty)) * (count - 1) * (count - 2)) / 2;
  yield* eachPair(family, function* (i, j) {
    const penalties = new Map(
      anchors.map(({ letters, penalty }): [number, [number, number][]] => [
        letters[i],
        [
          [2 * letters[j] + 1, -penalty],
          [2 * letters[j] + 2, penalty],
        ],
      ]),
    );
    points += yield* pairOptimum(family, i, j, penalties);
  });
  return points;
}
