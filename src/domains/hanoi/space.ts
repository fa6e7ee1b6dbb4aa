import type { PatternSpace } from '../databases/build.js';
import { bitsOfDisks, flipOf, PEG_PAIRS, PEGS } from './pegs.js';

const DISKS_IN_BLOCK = 5;

/**
 * Every placing of `disks` disks, with the goal on peg 0; the entry is the state's word. It serves fewer
 * disks too, since larger ones that are at the goal already stay there.
 */
export function hanoiSpace(disks: number): PatternSpace {
  const small = Math.min(disks, DISKS_IN_BLOCK);
  const blockSize = PEGS ** small;
  const mapsOf = (target: (entry: number, flip: number) => number): Int32Array[] =>
    PEG_PAIRS.map((_, move) =>
      Int32Array.from({ length: blockSize }, (_, entry) =>
        target(entry, flipOf(entry, bitsOfDisks(small), move)),
      ),
    );
  const smallDiskMoves = mapsOf((entry, flip) => entry ^ flip);
  const largeDiskMoves = mapsOf((entry, flip) => (flip === 0 ? entry : -1));
  return {
    name: `hanoi-${disks}`,
    blocks: PEGS ** (disks - small),
    blockSize,
    goal: 0,
    moves(block, visit) {
      for (let move = 0; move < PEG_PAIRS.length; move++) {
        visit(block, smallDiskMoves[move]);
        visit(block ^ flipOf(block, bitsOfDisks(disks - small), move), largeDiskMoves[move]);
      }
    },
  };
}
