// The Towers of Hanoi with four pegs: all disks go from the first peg to the last.
import type { Domain, Successors } from '../../search/domain.js';
import type { Databases } from '../databases/cache.js';
import { bitsOfDisks, DISKS_PER_WORD, flipOf, PEG_PAIRS } from './pegs.js';

export interface HanoiSettings {
  /** The sizes of the groups of disks whose distances are added, from the largest disks to the smallest. */
  groups: number[];
  /** The one database, of the largest group's size. */
  databases: Databases;
}

/** A word with every disk on the first peg, and one with every disk on the last. */
const FIRST_PEG = 0;
const LAST_PEG = -1;

class Hanoi implements Domain {
  readonly integerCosts = true;
  readonly moveBits = 3;
  readonly stateWords: number;
  readonly maxCost: number;
  private readonly inUse: Int32Array;
  private readonly groups: Int32Array;
  private readonly distances: Uint8Array;

  constructor(
    private readonly settings: HanoiSettings,
    private readonly from: number,
    private readonly to: number,
  ) {
    const disks = settings.groups.reduce((sum, size) => sum + size);
    this.stateWords = Math.ceil(disks / DISKS_PER_WORD);
    this.maxCost = 2 ** disks - 1;
    this.inUse = Int32Array.from({ length: this.stateWords }, (_, word) =>
      bitsOfDisks(disks - word * DISKS_PER_WORD),
    );
    this.groups = Int32Array.from(settings.groups).reverse();
    this.distances = new Uint8Array(Object.values(settings.databases)[0]);
  }

  start(state: Uint32Array): number {
    state.set(this.inUse.map((bits) => bits & this.from));
    return this.heuristic(state);
  }

  isGoal(state: Uint32Array): boolean {
    return this.inUse.every((bits, word) => ((state[word] ^ this.to) & bits) === 0);
  }

  heuristic(state: Uint32Array): number {
    const { groups, distances, to } = this;
    let low = state[0] ^ to;
    let high = this.stateWords > 1 ? state[1] ^ to : 0;
    let h = 0;
    for (let group = 0; group < groups.length; group++) {
      const bits = 2 * groups[group];
      h += distances[low & ((1 << bits) - 1)];
      low = (low >>> bits) | (high << (32 - bits));
      high >>>= bits;
    }
    return h;
  }

  expand(state: Uint32Array, successors: Successors): void {
    for (let move = 0; move < PEG_PAIRS.length; move++) {
      if (move === successors.move) continue;
      for (let word = 0; word < this.stateWords; word++) {
        const flip = flipOf(state[word], this.inUse[word], move);
        if (flip === 0) continue;
        state[word] ^= flip;
        successors.add(state, 1, this.heuristic(state), move);
        state[word] ^= flip;
        break;
      }
    }
  }

  undo(state: Uint32Array, move: number): void {
    const word = this.inUse.findIndex((bits, word) => flipOf(state[word], bits, move) !== 0);
    state[word] ^= flipOf(state[word], this.inUse[word], move);
  }

  oppositeMove(move: number): number {
    return move;
  }

  reverse(): Domain {
    return new Hanoi(this.settings, this.to, this.from);
  }
}

export function createDomain(settings: HanoiSettings): Domain {
  return new Hanoi(settings, FIRST_PEG, LAST_PEG);
}
