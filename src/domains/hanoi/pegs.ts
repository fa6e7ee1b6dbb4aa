// A word holds the pegs of 16 disks, two bits each, with the smallest disk lowest.
import { lowestBit } from '../../bits.js';

const PEG_NAMES = 'ABCD';
export const PEGS = PEG_NAMES.length;
export const DISKS_PER_WORD = 16;

/**
 * Between two pegs only the smaller top disk can move, so a move is a pair of pegs, and is its own opposite.
 * The exclusive or of the pair, shifted to the disk's bits, makes the move.
 */
export const PEG_PAIRS = [
  [0, 1],
  [0, 2],
  [0, 3],
  [1, 2],
  [1, 3],
  [2, 3],
] as const;

const LOW_BITS = 0x55555555;

/** Both bits of the first `disks` disks of a word. */
export const bitsOfDisks = (disks: number): number => (disks >= DISKS_PER_WORD ? -1 : (1 << (2 * disks)) - 1);

function disksOn(word: number, peg: number): number {
  const differences = word ^ Math.imul(peg, LOW_BITS);
  return ~(differences | (differences >>> 1)) & LOW_BITS;
}

/** The bits that `move` flips in a word whose disks have the bits `inUse`; 0 if both pegs are empty. */
export function flipOf(word: number, inUse: number, move: number): number {
  const pair = PEG_PAIRS[move];
  const disks = (disksOn(word, pair[0]) | disksOn(word, pair[1])) & inUse;
  return Math.imul(disks & -disks, pair[0] ^ pair[1]);
}

/** Names the move between two states by its pegs: `AD` takes the top disk of the first peg to the last. */
export function describeMove(before: Uint32Array, after: Uint32Array): string {
  const word = before.findIndex((bits, index) => bits !== after[index]);
  const shift = lowestBit(before[word] ^ after[word]) & ~1;
  return [before, after].map((state) => PEG_NAMES[(state[word] >>> shift) % PEGS]).join('');
}
