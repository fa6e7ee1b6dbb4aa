import { release } from '#host';
import { grown, nextCapacity } from './growth.js';
import { SPARE_NODES } from './node-table.js';
import type { RecordFormat } from './records.js';

/** Node numbers in order of least `F`, then greatest `g`. */
export interface OpenList {
  readonly size: number;
  push(node: number, F: number, g: number): void;
  /** Infinity when the list is empty. */
  leastF(): number;
  /** The first node. Call `leastF` before this and before `pop`. */
  peek(): number;
  pop(): void;
  clear(): void;
  release(): void;
}

const INITIAL_ENTRIES = 256;
const MAX_GRID_BITS = 8;

const fitsGrid = (format: RecordFormat): boolean => format.costBits <= MAX_GRID_BITS;

export function bytesPerOpenNode(format: RecordFormat): number {
  return fitsGrid(format) ? 8 : Heap.ENTRY_BYTES;
}

export function createOpenList(format: RecordFormat, limit: number): OpenList {
  return fitsGrid(format) ? new Grid(format.costBits, limit) : new Heap(limit);
}

/** For small integer costs: a linked stack for each pair of `F` and `h`, so every operation is constant time. */
class Grid implements OpenList {
  size = 0;
  private readonly heads: Int32Array;
  /** Pairs of a node and the index of the next pair. Index 0 ends a list. */
  private links: Uint32Array = new Uint32Array(2 * INITIAL_ENTRIES);
  private used = 2;
  private free = 0;
  /** No earlier cell holds a node. */
  private cell = 0;

  constructor(
    private readonly costBits: number,
    private readonly limit: number,
  ) {
    this.heads = new Int32Array(1 << (2 * costBits));
  }

  push(node: number, F: number, g: number): void {
    let link = this.free;
    if (link !== 0) {
      this.free = this.links[link + 1] | 0;
    } else {
      if (this.used === this.links.length) {
        this.links = grown(this.links, 2 * nextCapacity(this.used / 2 + 1, this.limit + SPARE_NODES));
      }
      link = this.used;
      this.used += 2;
    }
    const cell = (F << this.costBits) | (F - g);
    this.links[link] = node;
    this.links[link + 1] = this.heads[cell];
    this.heads[cell] = link;
    if (this.size++ === 0 || cell < this.cell) this.cell = cell;
  }

  leastF(): number {
    if (this.size === 0) return Infinity;
    while (this.heads[this.cell] === 0) this.cell++;
    return this.cell >> this.costBits;
  }

  peek(): number {
    return this.links[this.heads[this.cell]] | 0;
  }

  pop(): void {
    const link = this.heads[this.cell];
    this.heads[this.cell] = this.links[link + 1];
    this.links[link + 1] = this.free;
    this.free = link;
    this.size--;
  }

  clear(): void {
    if (this.size > 0) this.heads.fill(0);
    this.size = this.free = 0;
    this.used = 2;
  }

  release(): void {
    release(this.links);
  }
}

/**
 * A four-way heap of 16-byte entries: `F` as a double, `g` as a float, and the node. Rounding `g` is
 * harmless, as it only breaks ties.
 */
export class Heap implements OpenList {
  static readonly ENTRY_BYTES = 16;

  size = 0;
  private words: Uint32Array = new Uint32Array(4 * INITIAL_ENTRIES);
  private doubles = new Float64Array(this.words.buffer);
  private floats = new Float32Array(this.words.buffer);

  constructor(private readonly limit: number) {}

  push(node: number, F: number, g: number): void {
    if (4 * this.size === this.words.length) this.grow();
    const { doubles, floats, words } = this;
    const roundedG = Math.fround(g);
    let hole = this.size++;
    while (hole > 0) {
      const parent = (hole - 1) >> 2;
      const parentF = doubles[2 * parent];
      if (parentF < F || (parentF === F && floats[4 * parent + 2] > roundedG)) break;
      this.copy(parent, hole);
      hole = parent;
    }
    doubles[2 * hole] = F;
    floats[4 * hole + 2] = roundedG;
    words[4 * hole + 3] = node;
  }

  leastF(): number {
    return this.size === 0 ? Infinity : this.doubles[0];
  }

  peek(): number {
    return this.words[3] | 0;
  }

  pop(): void {
    const last = --this.size;
    let hole = 0;
    for (let child = 1; child < last; child = 4 * hole + 1) {
      let best = child;
      const end = Math.min(child + 4, last);
      while (++child < end) if (this.precedes(child, best)) best = child;
      if (!this.precedes(best, last)) break;
      this.copy(best, hole);
      hole = best;
    }
    this.copy(last, hole);
  }

  clear(): void {
    this.size = 0;
  }

  release(): void {
    release(this.words);
  }

  private precedes(a: number, b: number): boolean {
    const { doubles, floats } = this;
    const left = doubles[2 * a];
    const right = doubles[2 * b];
    return left < right || (left === right && floats[4 * a + 2] > floats[4 * b + 2]);
  }

  private copy(from: number, to: number): void {
    const { doubles, words } = this;
    doubles[2 * to] = doubles[2 * from];
    words[4 * to + 2] = words[4 * from + 2];
    words[4 * to + 3] = words[4 * from + 3];
  }

  private grow(): void {
    this.words = grown(this.words, 4 * nextCapacity(this.size + 1, this.limit + SPARE_NODES));
    this.doubles = new Float64Array(this.words.buffer);
    this.floats = new Float32Array(this.words.buffer);
  }
}
