import { release } from '#host';

const INSERTION_LIMIT = 24;
const MAX_DIGIT_BITS = 11;

/**
 * Sorts records by their first words, and leaves them where they lie. It is a radix sort from the top, which
 * takes each digit from the highest bits that differ: the states of one search share many of theirs.
 */
export class Sorter {
  private readonly order: Uint32Array;
  private readonly keys: Uint32Array;
  private readonly spareOrder: Uint32Array;
  private readonly spareKeys: Uint32Array;
  private readonly starts = new Int32Array((1 << MAX_DIGIT_BITS) + 1);

  constructor(
    private readonly words: Uint32Array,
    private readonly keyWords: number,
    private readonly recordWords: number,
  ) {
    const column = (): Uint32Array => new Uint32Array(words.length / recordWords);
    [this.order, this.keys, this.spareOrder, this.spareKeys] = [column(), column(), column(), column()];
  }

  /** Returns the index of each record's first word, in rising order of key. */
  sort(count: number): Uint32Array {
    for (let i = 0; i < count; i++) this.order[i] = i * this.recordWords;
    this.sortByWord(0, count, 0);
    return this.order;
  }

  release(): void {
    release(this.order, this.keys, this.spareOrder, this.spareKeys);
  }

  private sortByWord(from: number, to: number, word: number): void {
    if (word === this.keyWords) return;
    const { words, keys, order } = this;
    for (let i = from; i < to; i++) keys[i] = words[order[i] + word];
    this.sortByKeys(from, to, word);
  }

  private sortByKeys(from: number, to: number, word: number): void {
    const { keys } = this;
    const shift = to - from <= INSERTION_LIMIT ? this.insert(from, to) : this.distribute(from, to);
    for (let first = from, end = from + 1; first < to; first = end++) {
      while (end < to && (keys[end] ^ keys[first]) >>> shift === 0) end++;
      if (end - first === 1) continue;
      if (shift === 0) this.sortByWord(first, end, word + 1);
      else this.sortByKeys(first, end, word);
    }
  }

  /** Like `distribute`, returns how many low bits of the keys are still out of order. */
  private insert(from: number, to: number): number {
    const { keys, order } = this;
    for (let next = from + 1; next < to; next++) {
      const key = keys[next];
      const record = order[next];
      let at = next;
      for (; at > from && keys[at - 1] > key; at--) {
        keys[at] = keys[at - 1];
        order[at] = order[at - 1];
      }
      keys[at] = key;
      order[at] = record;
    }
    return 0;
  }

  private distribute(from: number, to: number): number {
    const { keys, order, spareKeys, spareOrder, starts } = this;
    let differing = 0;
    for (let i = from; i < to; i++) differing |= keys[i] ^ keys[from];
    if (differing === 0) return 0;
    const digitBits = Math.min(31 - Math.clz32(to - from), MAX_DIGIT_BITS);
    const shift = Math.max(32 - Math.clz32(differing) - digitBits, 0);
    const mask = (1 << digitBits) - 1;
    for (let digit = 0; digit <= mask; digit++) starts[digit + 1] = 0;
    starts[0] = from;
    for (let i = from; i < to; i++) {
      starts[((keys[i] >>> shift) & mask) + 1]++;
      spareKeys[i] = keys[i];
      spareOrder[i] = order[i];
    }
    for (let digit = 1; digit <= mask; digit++) starts[digit] += starts[digit - 1];
    for (let i = from; i < to; i++) {
      const at = starts[(spareKeys[i] >>> shift) & mask]++;
      keys[at] = spareKeys[i];
      order[at] = spareOrder[i];
    }
    return shift;
  }
}
