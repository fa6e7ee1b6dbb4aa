// Quasi-natural gap costs. Every move is charged its openings in full, and two neighbouring moves get
// one back for each pair with the same letter/gap pattern in both. That is symmetric, so the same rules
// serve both directions. `best` is the least over all seven moves; `openB` opens a gap in sequence B.
import { least, least3, sub } from './lanes';

/** The least cost next to a move of sequence A alone. */
export function besideSingle(best: v128, a: v128, ab: v128, ac: v128, openB: v128, openC: v128): v128 {
  return least3(sub(least(sub(a, openB), ab), openC), sub(ac, openB), best);
}

/** The least cost next to a move of A and B. */
export function besideDouble(best: v128, ab: v128, a: v128, b: v128, openC: v128): v128 {
  return least(best, sub(least3(sub(ab, openC), a, b), openC));
}
