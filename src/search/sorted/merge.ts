import { copyWords } from '../nodes/states.js';
import { release } from '#host';
import type { StoredBlock } from '../storage/chunk.js';
import type { Store } from '../storage/store.js';
import type { Interval, Slice } from './intervals.js';
import { compareWords, firstNotBelow, reduce, type RunFormat } from './run.js';

/** Reads a slice and merges its runs, two at a time, until one is left. */
export class Merger {
  /** The merged records, which the caller may change. */
  words = new Uint32Array(0);
  /** How many records have been read. */
  records = 0;
  private spare = new Uint32Array(0);

  constructor(
    private readonly store: Store,
    private readonly format: RunFormat,
  ) {}

  /** Returns the end of the records in `words`. */
  merge(slice: Slice): number {
    let filled = 0;
    let ends = slice.runs.map((pages) => (filled = this.load(pages, slice, filled)));
    this.records += filled / this.format.recordWords;
    while (ends.length > 1) {
      const merged: number[] = [];
      for (let run = 0; run < ends.length; run += 2) {
        const [first, middle, end] = [ends[run - 1] ?? 0, ends[run], ends[run + 1] ?? ends[run]];
        merged.push(this.mergePair(first, middle, end, merged.at(-1) ?? 0));
      }
      [this.words, this.spare, ends] = [this.spare, this.words, merged];
    }
    return ends[0] ?? 0;
  }

  release(): void {
    release(this.words, this.spare);
  }

  private load(pages: readonly StoredBlock[], { low, high }: Interval, filled: number): number {
    const { recordWords } = this.format;
    for (const page of pages) {
      const words = this.store.read(page);
      const wordAt = (state: number[]): number =>
        recordWords * firstNotBelow(words, words.length / recordWords, recordWords, state);
      const inside = words.subarray(low && wordAt(low), high && wordAt(high));
      if (filled + inside.length > this.words.length) this.grow(filled + inside.length);
      this.words.set(inside, filled);
      filled += inside.length;
    }
    return filled;
  }

  private grow(needed: number): void {
    const words = new Uint32Array(Math.ceil(1.5 * needed));
    words.set(this.words);
    this.release();
    [this.words, this.spare] = [words, new Uint32Array(words.length)];
  }

  private mergePair(left: number, middle: number, end: number, filled: number): number {
    const { words, spare, format } = this;
    const { stateWords, recordWords } = format;
    let right = middle;
    for (; left < middle && right < end; filled += recordWords) {
      const order = compareWords(words, left, words, right, stateWords);
      copyWords(words, order <= 0 ? left : right, spare, filled, recordWords);
      if (order === 0) reduce(format, spare, filled, words, right);
      if (order <= 0) left += recordWords;
      if (order >= 0) right += recordWords;
    }
    const rest = left < middle ? words.subarray(left, middle) : words.subarray(right, end);
    spare.set(rest, filled);
    return filled + rest.length;
  }
}
