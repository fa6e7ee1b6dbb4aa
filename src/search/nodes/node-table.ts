import { release } from '#host';
import { grown, nextCapacity } from './growth.js';
import { type RecordFormat, Records, type RecordTest } from './records.js';
import { copyWords, hashState, sameState } from './states.js';

const INITIAL_NODES = 256;
const MAX_LOAD = 0.75;

/** Room beyond the limit, for the successors of the expansion that reaches it. */
export const SPARE_NODES = 1 << 13;

const slotsFor = (nodes: number): number => 2 ** Math.ceil(Math.log2((nodes + 1) / MAX_LOAD));

/** Keeps word indices within 31 bits, where the compiler's integers are fast. */
const MAX_TABLE_WORDS = 2 ** 31 - 2 ** 24;

/** How many nodes one table can hold in this much memory. */
export function nodesThatFit(format: RecordFormat, bytes: number, bytesPerNode: number): number {
  return Math.floor(Math.min(bytes / bytesPerNode, MAX_TABLE_WORDS / Math.max(format.recordWords, 4)));
}

/** A set of records, numbered in order of arrival and found by state. */
export class NodeTable {
  /** The most that a node takes, with its share of the index. */
  static bytesPerNode(format: RecordFormat): number {
    return 4 * format.recordWords + 8 / MAX_LOAD;
  }

  records: Records;
  count = 0;
  private capacity = INITIAL_NODES;
  /**
   * Open addressing. A slot holds a node's number plus one under `mask`, and hash bits above it, which
   * spare most probes a look at the record.
   */
  private slots = new Int32Array(slotsFor(INITIAL_NODES));
  private mask = this.slots.length - 1;
  private readonly stateWords: number;
  private readonly recordWords: number;

  /** `limit` is the number of nodes expected at most. The table still grows past it. */
  constructor(
    readonly format: RecordFormat,
    private readonly limit: number,
  ) {
    this.stateWords = format.stateWords;
    this.recordWords = format.recordWords;
    this.records = new Records(format, new Uint32Array(INITIAL_NODES * format.recordWords));
  }

  /** Makes room for `extra` more nodes. It may replace `records`. */
  reserve(extra: number): void {
    const needed = this.count + extra;
    if (needed > this.capacity) this.grow(needed);
    if (needed > this.mask * MAX_LOAD) this.reindex(needed);
  }

  /** The node of a state. A new one gets the number that `count` had, and only its state is set. */
  intern(states: Uint32Array, at: number): number {
    const hash = hashState(states, at, this.stateWords);
    const slot = this.slotOf(states, at, hash);
    const entry = this.slots[slot];
    return entry === 0 ? this.append(states, at, hash, slot) : (entry & this.mask) - 1;
  }

  /** Gives a state a new node. Its old node stays, but is no longer found. */
  supersede(states: Uint32Array, at: number): number {
    const hash = hashState(states, at, this.stateWords);
    return this.append(states, at, hash, this.slotOf(states, at, hash));
  }

  /** The node of a state, or -1. */
  find(states: Uint32Array, at: number): number {
    return (this.slots[this.slotOf(states, at, hashState(states, at, this.stateWords))] & this.mask) - 1;
  }

  /** The move that led to a stored state. */
  moveTo(state: Uint32Array): number | undefined {
    const node = this.find(state, 0);
    return node < 0 ? undefined : this.records.move(node * this.recordWords);
  }

  /**
   * Adds stored records. A state keeps its least `g`, and the move that first reached it so: a later move
   * could close a cycle of free edges. Of equal records, the one whose expansion has gone furthest counts.
   */
  merge(words: Uint32Array): void {
    const { stateWords, recordWords } = this;
    const incoming = new Records(this.format, words);
    for (let from = 0; from < words.length; from += recordWords) {
      this.reserve(1);
      const { records, count } = this;
      const node = this.intern(words, from);
      const at = node * recordWords;
      if (node === count || incoming.g(from) < records.g(at)) {
        copyWords(words, from + stateWords, records.words, at + stateWords, recordWords - stateWords);
      } else if (incoming.g(from) === records.g(at) && incoming.progress(from) > records.progress(at)) {
        records.set(at, records.g(at), incoming.F(from), records.move(at), incoming.status(from));
      }
    }
  }

  /** Uses the table as a plain list. Nothing can be found in it until `truncate`. */
  appendUnindexed(words: Uint32Array): void {
    const needed = this.count + words.length / this.recordWords;
    if (needed > this.capacity) this.grow(needed);
    this.records.words.set(words, this.count * this.recordWords);
    this.count = needed;
  }

  /**
   * Among the nodes from `first` up to `last`, moves those that pass a test to the front, and returns where the others
   * begin. Nothing can be found until `truncate`.
   */
  gather(first: number, last: number, test: RecordTest): number {
    const { recordWords } = this;
    const { words } = this.records;
    let end = first * recordWords;
    for (let at = end; at < last * recordWords; at += recordWords) {
      if (!test(this.records, at)) continue;
      for (let word = 0; word < recordWords; word++, end++) {
        const displaced = words[end];
        words[end] = words[at + word];
        words[at + word] = displaced;
      }
    }
    return end / recordWords;
  }

  /** Keeps only the first `count` nodes, and prepares for `expected` in all. */
  truncate(count: number, expected = count): void {
    this.count = count;
    this.reindex(Math.max(expected, count, INITIAL_NODES));
  }

  release(): void {
    release(this.records.words, this.slots);
  }

  private grow(needed: number): void {
    this.capacity = nextCapacity(needed, this.limit + SPARE_NODES);
    this.records = new Records(this.format, grown(this.records.words, this.capacity * this.recordWords));
  }

  private slotOf(states: Uint32Array, at: number, hash: number): number {
    const { slots, mask, stateWords, recordWords } = this;
    const { words } = this.records;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (entry === 0) return slot;
      if (((entry ^ hash) & ~mask) !== 0) continue;
      if (sameState(words, ((entry & mask) - 1) * recordWords, states, at, stateWords)) return slot;
    }
  }

  private append(states: Uint32Array, at: number, hash: number, slot: number): number {
    const node = this.count++;
    copyWords(states, at, this.records.words, node * this.recordWords, this.stateWords);
    this.slots[slot] = (hash & ~this.mask) | (node + 1);
    return node;
  }

  private reindex(nodes: number): void {
    const size = slotsFor(nodes);
    if (size > this.slots.length) {
      release(this.slots);
      this.slots = new Int32Array(size);
    } else {
      this.slots.fill(0, 0, size);
    }
    this.mask = size - 1;
    const { slots, mask, stateWords, recordWords } = this;
    const { words } = this.records;
    // Newest first, so that a probe meets a node before one that it superseded.
    for (let node = this.count - 1; node >= 0; node--) {
      const hash = hashState(words, node * recordWords, stateWords);
      let slot = hash & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = (hash & ~mask) | (node + 1);
    }
  }
}
