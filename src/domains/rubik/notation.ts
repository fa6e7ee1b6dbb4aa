import { InputError } from '../../errors.js';
import { faceOf, FACES, TURNS_PER_FACE } from './cube.js';

const SUFFIXES = ['', '2', "'"];
/** A move, or else whatever runs up to the next separator. Word processors curl the apostrophe. */
const TOKEN = new RegExp(`([${FACES}])(2?)(['’′]?)(?=[${FACES}\\s,]|$)|[^\\s,]+`, 'g');
const LONGEST_QUOTE = 20;

/** Reads face turns in Singmaster's notation, such as `R U' F2`. The spaces are optional. */
export function parseScramble(text: string): number[] {
  return [...text.matchAll(TOKEN)].map(([token, face, half, prime], index) => {
    if (face) return TURNS_PER_FACE * FACES.indexOf(face) + (half ? 1 : prime ? 2 : 0);
    throw new InputError(
      `move ${index + 1} of the scramble, ${JSON.stringify(token.slice(0, LONGEST_QUOTE))}, is not a face turn: ` +
        `write one of ${[...FACES].join(' ')}, alone or followed by ' or 2`,
    );
  });
}

export const nameOfMove = (move: number): string => FACES[faceOf(move)] + SUFFIXES[move % TURNS_PER_FACE];
