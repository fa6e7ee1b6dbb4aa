import type { LatticeNode } from './node.js';
import { type LatticeTables, remembersMoves } from './tables.js';

/** A move is a bit mask, and the engine carries 30 bits. */
export const fitsLattice = ({ lengths }: { lengths: readonly number[] }): boolean => lengths.length <= 30;

/** Packs a node into words: a field per position, then the last move. No field straddles two words. */
export class Packing {
  readonly stateWords: number;
  private readonly count: number;
  private readonly wordOf: Int32Array;
  private readonly shiftOf: Int32Array;
  private readonly maskOf: Int32Array;

  constructor(tables: LatticeTables) {
    const { lengths } = tables;
    this.count = lengths.length;
    const widths = [
      ...lengths.map((length) => 32 - Math.clz32(length)),
      remembersMoves(tables) ? this.count : 0,
    ];
    this.maskOf = Int32Array.from(widths, (width) => 2 ** width - 1);
    this.wordOf = new Int32Array(widths.length);
    this.shiftOf = new Int32Array(widths.length);
    let word = 0;
    let shift = 0;
    widths.forEach((width, field) => {
      if (shift + width > 32) [word, shift] = [word + 1, 0];
      this.wordOf[field] = word;
      this.shiftOf[field] = shift;
      shift += width;
    });
    this.stateWords = word + 1;
  }

  position(state: Uint32Array, i: number): number {
    return (state[this.wordOf[i]] >>> this.shiftOf[i]) & this.maskOf[i];
  }

  positions(state: Uint32Array): number[] {
    return Array.from({ length: this.count }, (_, i) => this.position(state, i));
  }

  lastMove(state: Uint32Array): number {
    return this.position(state, this.count);
  }

  unpack(state: Uint32Array, node: LatticeNode): void {
    for (let i = 0; i < this.count; i++) node.positions[i] = this.position(state, i);
    node.lastMove = this.lastMove(state);
  }

  /** Adds `step` to the position of each sequence in `move`, and sets the last move. */
  shift(state: Uint32Array, move: number, step: number, lastMove: number): void {
    const { count, wordOf, shiftOf, maskOf } = this;
    for (let i = 0; i < count; i++) state[wordOf[i]] += (((move >> i) & 1) * step) << shiftOf[i];
    state[wordOf[count]] ^= ((this.lastMove(state) ^ lastMove) & maskOf[count]) << shiftOf[count];
  }
}
