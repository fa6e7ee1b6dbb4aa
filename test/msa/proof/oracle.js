// Exhaustive dynamic programming, written from the scoring's definition. It shares no code with the product.

/** A scoring is `{ match(a, b), gapOpen, gapExtend, endGapOpen, endGapExtend }`, in score units. */
export function columnScore(strings, scoring, positions, lastMove, move) {
  let score = 0;
  for (let i = 0; i < strings.length; i++) {
    if (!(move & (1 << i))) continue;
    for (let j = 0; j < strings.length; j++) {
      if (move & (1 << j)) {
        if (i < j) score += scoring.match(strings[i][positions[i]], strings[j][positions[j]]);
        continue;
      }
      const atEnd = positions[j] === 0 || positions[j] === strings[j].length;
      const continues = lastMove & (1 << i) && !(lastMove & (1 << j));
      score -= atEnd ? scoring.endGapExtend : scoring.gapExtend;
      if (!continues) score -= atEnd ? scoring.endGapOpen : scoring.gapOpen;
    }
  }
  return score;
}

export const advance = (positions, move) => positions.map((position, i) => position + ((move >> i) & 1));

export function movesFrom(strings, positions) {
  const unfinished = strings.reduce((mask, letters, i) => mask | (+(positions[i] < letters.length) << i), 0);
  const moves = [];
  for (let move = unfinished; move > 0; move = (move - 1) & unfinished) moves.push(move);
  return moves;
}

/** Returns `(positions, lastMove) => the best score of the rest`. */
export function bestToGo(strings, scoring) {
  const known = new Map();
  return function toGo(positions, lastMove) {
    const key =
      positions.reduce((key, position, i) => key * (strings[i].length + 1) + position, 0) * 64 + lastMove;
    if (!known.has(key)) {
      const scores = movesFrom(strings, positions).map(
        (move) =>
          columnScore(strings, scoring, positions, lastMove, move) + toGo(advance(positions, move), move),
      );
      known.set(key, scores.length > 0 ? Math.max(...scores) : 0);
    }
    return known.get(key);
  };
}

export const startOf = (strings) => strings.map(() => 0);

export const optimalScore = (strings, scoring) => bestToGo(strings, scoring)(startOf(strings), 0);

export function rescore(rows, scoring) {
  const strings = rows.map((row) => row.replaceAll('-', ''));
  let [score, positions, lastMove] = [0, startOf(strings), 0];
  for (let column = 0; column < rows[0].length; column++) {
    const move = rows.reduce((mask, row, i) => mask | (+(row[column] !== '-') << i), 0);
    score += columnScore(strings, scoring, positions, lastMove, move);
    [positions, lastMove] = [advance(positions, move), move];
  }
  return score;
}
