import { countBits } from '../../bits.js';
import { isEndGap } from '../scoring/objective.js';
import { type LatticeTables, remembersMoves } from './tables.js';

/** A place in the lattice. A move is a set of sequences, one bit each, that give the column a letter. */
export class LatticeNode {
  readonly count: number;
  readonly remembersMoves: boolean;
  readonly positions: Int32Array;
  /** The move that led here, on which the next column's gap openings depend. */
  lastMove = 0;
  /** What opening a gap in each sequence costs here, and each letter against that gap. */
  readonly opens: Int32Array;
  private readonly extensions: Int32Array;
  private readonly lengths: Int32Array;
  private readonly halfWords: Uint16Array;
  private readonly matchCosts: Uint32Array;

  constructor(private readonly tables: LatticeTables) {
    const { heap, lengths } = tables;
    this.count = lengths.length;
    this.remembersMoves = remembersMoves(tables);
    this.lengths = Int32Array.from(lengths);
    this.positions = new Int32Array(this.count);
    this.opens = new Int32Array(this.count);
    this.extensions = new Int32Array(this.count);
    this.halfWords = new Uint16Array(heap.buffer, heap.byteOffset, heap.length / 2);
    this.matchCosts = Uint32Array.from(tables.matchCosts, (address) => address / 2);
  }

  /** Call after changing the positions. Returns the sequences that have letters left. */
  settle(): number {
    const { gapCosts } = this.tables;
    const { open, extend, endOpen, endExtend } = gapCosts;
    let unfinished = 0;
    for (let i = 0; i < this.count; i++) {
      const finished = this.positions[i] === this.lengths[i];
      const atEnd = isEndGap(gapCosts, this.positions[i], this.lengths[i]);
      this.opens[i] = atEnd ? endOpen : open;
      this.extensions[i] = atEnd ? endExtend : extend;
      if (!finished) unfinished |= 1 << i;
    }
    return unfinished;
  }

  /** The cost of the column that `move` adds. */
  costOf(move: number): number {
    const { count, positions, lengths, halfWords, matchCosts, lastMove } = this;
    const letters = countBits(move);
    const continuedLetters = countBits(move & lastMove);
    let cost = 0;
    for (let i = 0; i < count; i++) {
      if ((move >> i) & 1) {
        for (let j = i + 1; j < count; j++) {
          if (((move >> j) & 1) === 0) continue;
          cost += halfWords[matchCosts[i * count + j] + positions[i] * (lengths[j] + 1) + positions[j]];
        }
      } else {
        const openings = (lastMove >> i) & 1 ? letters : letters - continuedLetters;
        cost += letters * this.extensions[i] + openings * this.opens[i];
      }
    }
    return cost;
  }
}
