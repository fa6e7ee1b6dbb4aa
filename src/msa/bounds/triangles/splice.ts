import type { ScoredLayout } from './relaxation.js';

interface Stretch {
  from: number;
  to: number;
  points: number;
}

/** For each column of `own`: its number of letters, and the last column of `other` that holds one of them. */
function census(own: ScoredLayout, other: ScoredLayout): { letters: Int32Array; reach: Int32Array } {
  const [letters, reach] = [new Int32Array(own.width), new Int32Array(own.width)];
  own.columns.forEach((row, i) => {
    for (let x = 0; x < row.length; x++) {
      letters[row[x]]++;
      reach[row[x]] = Math.max(reach[row[x]], other.columns[i][x]);
    }
  });
  return { letters, reach };
}

/**
 * Cuts both alignments wherever they have placed the same letters. An opening penalty ties a column's points to the
 * column before, which must then be the same in both as well.
 */
function* sharedStretches(
  first: ScoredLayout,
  second: ScoredLayout,
  hasOpenings: boolean,
): Generator<[Stretch, Stretch]> {
  const [own, other] = [census(first, second), census(second, first)];
  let [a, b] = [
    { from: 0, to: 0, points: 0 },
    { from: 0, to: 0, points: 0 },
  ];
  let surplus = 0;
  let lastMeeting = [0, 0];
  for (let column = 0; column < first.width; column++) {
    a.points += first.points[a.to++];
    surplus -= own.letters[column];
    for (; b.to <= own.reach[column]; b.to++) {
      b.points += second.points[b.to];
      surplus += other.letters[b.to];
    }
    if (surplus > 0) continue;
    const isSameColumn = a.to === lastMeeting[0] + 1 && b.to === lastMeeting[1] + 1;
    lastMeeting = [a.to, b.to];
    if (hasOpenings && !isSameColumn && a.to < first.width) continue;
    yield [a, b];
    [a, b] = [a, b].map(({ to }) => ({ from: to, to, points: 0 }));
  }
}

/** The better of two alignments in each stretch, or `first` itself if it is nowhere worse. */
export function splice(
  first: ScoredLayout,
  second: ScoredLayout,
  { hasOpenings = false } = {},
): ScoredLayout {
  const sources = [first, second];
  const places = sources.map(({ width }) => new Int32Array(width).fill(-1));
  const points: number[] = [];
  for (const stretches of sharedStretches(first, second, hasOpenings)) {
    const side = stretches[1].points > stretches[0].points ? 1 : 0;
    const { from, to } = stretches[side];
    for (let column = from; column < to; column++)
      places[side][column] = points.push(sources[side].points[column]) - 1;
  }
  if (places[1].every((place) => place < 0)) return first;
  const columns = first.columns.map((row, i) =>
    row.map((column, x) => Math.max(places[0][column], places[1][second.columns[i][x]])),
  );
  return { width: points.length, columns, points: Float64Array.from(points) };
}
