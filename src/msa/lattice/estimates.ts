import { countBits } from '../../bits.js';
import type { LatticeNode } from './node.js';
import type { LatticeTables } from './tables.js';

// The layout of a triple's table, in words.
const SLAB_WORDS = 8;
const [Y_FROM, Y_TO, Z_FROM, Z_TO, ORIGIN, STRIDE, TILES_BEFORE] = [0, 1, 2, 3, 4, 5, 6];
const BLOCK_WORDS = 512;
const PAIR_TILE_WORDS = 3 * 4;

/**
 * The heuristic's estimate of every move from one node, without listing the moves. A move's estimate is
 * `least` plus its terms. No term is negative, so the terms of the first few sequences already bound it.
 */
export class Estimates {
  least = 0;
  /** At `2 * a + bit of a`. */
  readonly singleTerms: Float64Array;
  /** For a < b, at `4 * (b * count + a) + bits of a and b`. */
  readonly pairTerms: Float64Array;
  /** At `8 * factor + bits of its members`. Factors are sorted by their last member. */
  readonly tripleTerms: Float64Array;
  /** Three per factor. */
  readonly tripleMembers: Int32Array;
  private readonly tripleTables: Uint32Array;
  private readonly words: Int32Array;

  constructor(
    private readonly tables: LatticeTables,
    private readonly node: LatticeNode,
  ) {
    const { heap } = tables;
    const triples = tables.triples.toSorted((first, second) => first.members[2] - second.members[2]);
    this.words = new Int32Array(heap.buffer, heap.byteOffset, heap.length / 4);
    this.singleTerms = new Float64Array(2 * node.count);
    this.pairTerms = new Float64Array(4 * node.count ** 2);
    this.tripleTerms = new Float64Array(8 * triples.length);
    this.tripleMembers = Int32Array.from(triples.flatMap(({ members }) => members));
    this.tripleTables = Uint32Array.from(triples.flatMap(({ slabs, record }) => [slabs / 4, record / 4]));
  }

  /** Reads the tables at the node. Returns false if one of them has ruled the node out. */
  load(): boolean {
    this.least = 0;
    this.singleTerms.fill(0);
    this.pairTerms.fill(0);
    for (let factor = 0; 8 * factor < this.tripleTerms.length; factor++) {
      if (!this.loadTriple(factor)) return false;
    }
    const { pairs } = this.tables;
    for (let factor = 0; factor < pairs.length; factor++) {
      this.loadPair(pairs[factor].members[0], pairs[factor].members[1], pairs[factor].cells / 4);
    }
    return true;
  }

  private loadPair(a: number, b: number, cells: number): void {
    const { words } = this;
    const { positions, opens, lastMove } = this.node;
    const { lengths } = this.tables;
    if (positions[a] === lengths[a] && positions[b] === lengths[b]) return;
    const tile = positions[a] * ((lengths[b] >> 2) + 1) + (positions[b] >> 2);
    const cell = cells + PAIR_TILE_WORDS * tile + (positions[b] & 3);
    const both = words[cell];
    const first = words[cell + 4];
    const second = words[cell + 8];
    const last = ((lastMove >> a) & 1) | (((lastMove >> b) & 1) << 1);
    // A column without a letter of either closes their gap.
    const neither = Math.min(both, first, second);
    this.addPair(
      a,
      b,
      neither,
      last === 1 ? first - opens[b] : first,
      last === 2 ? second - opens[a] : second,
      both,
    );
  }

  private loadTriple(factor: number): boolean {
    const { words, tripleTerms: terms } = this;
    const { positions, lastMove } = this.node;
    const a = this.tripleMembers[3 * factor];
    const b = this.tripleMembers[3 * factor + 1];
    const c = this.tripleMembers[3 * factor + 2];
    const cell = this.findCell(factor, positions[a], positions[b], positions[c]);
    if (cell < 0) return false;
    const at = 8 * factor;
    for (let move = 0; move < 8; move++) terms[at + move] = words[cell + 4 * move];
    const last = ((lastMove >> a) & 1) | (((lastMove >> b) & 1) << 1) | (((lastMove >> c) & 1) << 2);
    if (last !== 0 && last !== 7) this.discountOpenGaps(at, last, a, b, c);
    const neither = this.takeLeast(at);
    const first = this.takeLeast(at + 1);
    const second = this.takeLeast(at + 2);
    this.addPair(a, b, neither, first, second, this.takeLeast(at + 3));
    return true;
  }

  private findCell(factor: number, x: number, y: number, z: number): number {
    const { words } = this;
    const slab = this.tripleTables[2 * factor] + (x >> 2) * SLAB_WORDS;
    const tileY = y >> 2;
    const tileZ = z >> 2;
    if (tileY < words[slab + Y_FROM] || tileY >= words[slab + Y_TO]) return -1;
    if (tileZ < words[slab + Z_FROM] || tileZ >= words[slab + Z_TO]) return -1;
    const entry = words[(words[slab + ORIGIN] + 4 * (tileY * words[slab + STRIDE] + tileZ)) >>> 2];
    if (entry === 0) return -1;
    const block =
      this.tripleTables[2 * factor + 1] + (words[slab + TILES_BEFORE] + (entry >>> 8)) * BLOCK_WORDS;
    return block + (x & 3) * 128 + (y & 3) * 32 + (z & 3);
  }

  /** The table charges every opening. A pair with the same letter and gap in both moves gets it back. */
  private discountOpenGaps(at: number, last: number, a: number, b: number, c: number): void {
    const { opens } = this.node;
    for (let move = 1; move < 7; move++) {
      const gapped = ~(last | move);
      const openings =
        (gapped & 1 ? opens[a] : 0) + (gapped & 2 ? opens[b] : 0) + (gapped & 4 ? opens[c] : 0);
      this.tripleTerms[at + move] -= countBits(last & move) * openings * this.tables.scale;
    }
  }

  /** Takes out of two terms that differ only in the last member what they have in common. */
  private takeLeast(at: number): number {
    const terms = this.tripleTerms;
    const least = terms[at] < terms[at + 4] ? terms[at] : terms[at + 4];
    terms[at] -= least;
    terms[at + 4] -= least;
    return least;
  }

  private addPair(a: number, b: number, neither: number, first: number, second: number, both: number): void {
    const withoutA = neither < second ? neither : second;
    const withA = first < both ? first : both;
    const least = withA < withoutA ? withA : withoutA;
    const at = 4 * (b * this.node.count + a);
    this.pairTerms[at] += neither - withoutA;
    this.pairTerms[at + 1] += first - withA;
    this.pairTerms[at + 2] += second - withoutA;
    this.pairTerms[at + 3] += both - withA;
    this.singleTerms[2 * a] += withoutA - least;
    this.singleTerms[2 * a + 1] += withA - least;
    this.least += least;
  }
}
