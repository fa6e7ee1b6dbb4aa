// Rotates circular molecules to a common start.
import type { Sequence } from '../../sequence.js';
import { ALPHABETS, encode } from './alphabet.js';
import { Landmarks, lengthOf, segmentsOf } from './landmarks.js';

/** So many of the first record's first letters are looked for, near where the landmarks put them. */
const SOUGHT_LETTERS = 40;
const LEAST_EQUAL = 30;
const MOST_DRIFT = 2000;

/** Of the best matches from `from` to `to`, the nearest to the guess. Places go on round the circle. */
function bestMatch(
  letters: string,
  sought: Uint8Array,
  guess: number,
  from: number,
  to: number,
): number | undefined {
  const codes = encode(ALPHABETS.dna, letters);
  let best: { equal: number; start?: number } = { equal: LEAST_EQUAL - 1 };
  for (let drift = 0; drift <= MOST_DRIFT && best.equal < sought.length; drift++) {
    for (const start of [guess - drift, guess + drift].filter((x) => x >= from && x <= to)) {
      const equal = sought.reduce(
        (sum, code, n) => sum + Number(code === codes[(start + n) % codes.length]),
        0,
      );
      if (equal > best.equal) best = { equal, start };
    }
  }
  return best.start;
}

/** Where the letters have the reference's first. A record on the other strand, or with no match, stays as it is. */
function startOf(letters: string, reference: Landmarks, sought: Uint8Array): number {
  const { length } = letters;
  const segments = segmentsOf(letters, reference);
  const forward = segments.filter(({ first }) => !first.isReversed);
  const lead = segments.reduce((sum, each) => sum + (each.first.isReversed ? -1 : 1) * lengthOf(each), 0);
  if (lead <= 0) return 0;

  // The start lies between the landmarks that are last and first in the reference, and each gives a guess.
  const before = forward.map(({ last }) => last).reduce((a, b) => (b.y > a.y ? b : a));
  const after = forward.map(({ first }) => first).reduce((a, b) => (b.y < a.y ? b : a));
  const [from, to] = [before.x, after.x + (after.x < before.x ? length : 0)];
  const [byStart, byEnd] = [to - after.y, from + reference.length - before.y];
  // The reference's end is a guide only if it is complete, so it must be much the nearer.
  const guess = after.y > 10 * (byEnd - from) ? byEnd : byStart;
  const match = bestMatch(letters, sought, guess, from, to);
  if (match !== undefined || byStart >= byEnd) return (match ?? guess) % length;
  // The record lacks letters round the start. If its own ends lie there, it is right as it is.
  return byStart <= length && length <= Math.min(byEnd, to) ? 0 : Math.min(byEnd, to) % length;
}

/** For each sequence, how many letters go from its start to its end, so that it starts where the first does. */
export function findRotations([first, ...others]: readonly Sequence[]): number[] {
  const reference = new Landmarks(first.letters);
  const sought = encode(ALPHABETS.dna, first.letters.slice(0, SOUGHT_LETTERS));
  return [0, ...others.map(({ letters }) => startOf(letters, reference, sought))];
}
