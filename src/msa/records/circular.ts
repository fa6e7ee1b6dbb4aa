// Rotates circular molecules to a common start.
import type { Sequence } from '../../sequence.js';
import { ALPHABETS, encode } from './alphabet.js';
import { Landmarks, lengthOf, segmentsOf } from './landmarks.js';

/** A shorter record than this share of the first is a fragment, whose two ends do not meet. */
const COMPLETE = 0.9;
/** So many of the first record's first letters are looked for, near where the landmarks put them. */
const SOUGHT_LETTERS = 40;
const LEAST_EQUAL = 30;
const MOST_DRIFT = 2000;

const modulo = (x: number, length: number): number => ((x % length) + length) % length;

/** Indels between a landmark and the start put the guess off. The nearest of the best matches mends that. */
function refined(letters: string, sought: Uint8Array, guess: number, distance: number): number {
  const codes = encode(ALPHABETS.dna, letters);
  let best = { equal: LEAST_EQUAL - 1, start: guess };
  for (let drift = 0; drift <= Math.min(SOUGHT_LETTERS + distance, MOST_DRIFT); drift++) {
    for (const start of [guess - drift, guess + drift]) {
      const equal = sought.filter((code, n) => code === codes[modulo(start + n, codes.length)]).length;
      if (equal > best.equal) best = { equal, start };
    }
  }
  return best.start;
}

/** Where the letters have the reference's first. A record on the other strand, or with no match, stays as it is. */
function startOf(letters: string, reference: Landmarks, sought: Uint8Array): number {
  const segments = segmentsOf(letters, reference);
  const forward = segments.filter(({ first }) => !first.isReversed);
  const lead = segments.reduce((sum, each) => sum + (each.first.isReversed ? -1 : 1) * lengthOf(each), 0);
  if (lead <= 0) return 0;
  const after = forward.map(({ first }) => first).reduce((a, b) => (b.y < a.y ? b : a));
  const before = forward.map(({ last }) => last).reduce((a, b) => (b.y > a.y ? b : a));
  // The reference's end only helps if it is complete, so it is the second choice.
  const toEnd = reference.length - before.y;
  const start =
    after.y <= 10 * toEnd
      ? refined(letters, sought, after.x - after.y, after.y)
      : refined(letters, sought, before.x + toEnd, toEnd);
  if (letters.length >= COMPLETE * reference.length) return modulo(start, letters.length);
  return start > 0 && start < letters.length ? start : 0;
}

/** For each sequence, how many letters go from its start to its end, so that it starts where the first does. */
export function findRotations([first, ...others]: readonly Sequence[]): number[] {
  const reference = new Landmarks(ALPHABETS.dna, first.letters);
  const sought = encode(ALPHABETS.dna, first.letters.slice(0, SOUGHT_LETTERS));
  return [0, ...others.map(({ letters }) => startOf(letters, reference, sought))];
}
