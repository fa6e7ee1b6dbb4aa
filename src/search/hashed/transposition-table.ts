import type { TaskRunner } from '../execution/runner.js';
import { BestFirst } from '../nodes/best-first.js';
import { nextCapacity } from '../nodes/growth.js';
import { SPARE_NODES } from '../nodes/node-table.js';
import { CLOSED, type RecordFormat } from '../nodes/records.js';
import { copyWords } from '../nodes/states.js';
import { release } from '#host';
import type { StoredBlock } from '../storage/chunk.js';
import { bucketOf, type KeyLayout, Keys } from './keys.js';

/** The same for every task of a search, whatever the threads and the memory. */
export interface TableShape extends KeyLayout {
  format: RecordFormat;
  capacity: number;
}

/** Records on their way to a bucket. */
export interface Delivery {
  bucket: number;
  block: StoredBlock;
  /** Of the open records among them. */
  leastF: number;
}

/** How many words go to each bucket. A task sends to few of the buckets, so only those are cleared. */
class Tallies {
  /** The buckets that get any. */
  buckets: number[] = [];
  words = new Int32Array(0);
  /** Of the open records. */
  leastFs = new Float64Array(0);

  clear(bucketCount: number): void {
    for (const bucket of this.buckets) this.words[bucket] = 0;
    this.buckets = [];
    if (bucketCount <= this.words.length) return;
    this.words = new Int32Array(2 * bucketCount);
    this.leastFs = new Float64Array(2 * bucketCount);
  }

  add(bucket: number, words: number, F: number): void {
    const isFirst = this.words[bucket] === 0;
    if (isFirst) this.buckets.push(bucket);
    if (isFirst || F < this.leastFs[bucket]) this.leastFs[bucket] = F;
    this.words[bucket] += words;
  }
}

/** Neighbours in a table tend to share a bucket, or one bucket for each of a few depths. */
const RECENT_DEPTHS = 32;

/** A thread's one table of nodes, and room to sort its records by bucket. */
export class TranspositionTable {
  static of(runner: TaskRunner, shape: TableShape): TranspositionTable {
    return runner.scratch('transpositions', () => new TranspositionTable(runner, shape));
  }

  readonly search: BestFirst;
  readonly keys: Keys;
  private destinations = new Int32Array(0);
  private sorted = new Uint32Array(0);
  /** Kept from task to task, because the collector is slow to notice the memory of typed arrays. */
  private readonly tallies = new Tallies();
  private readonly recentBuckets = new Int32Array(RECENT_DEPTHS);

  private constructor(
    private readonly runner: TaskRunner,
    private readonly shape: TableShape,
  ) {
    this.search = new BestFirst(runner.domain, shape.format, shape.capacity);
    this.keys = new Keys(runner.domain, shape);
  }

  /** Stores the table's nodes from `first` on, in one chunk with a block for each bucket. Order is kept. */
  send(first: number, firstKeys: Float64Array): Delivery[] {
    const count = this.search.table.count - first;
    if (count === 0) return [];
    this.reserve(count);
    this.address(first, firstKeys);
    const { buckets, words, leastFs } = this.tallies;
    const lengths = buckets.map((bucket) => words[bucket]);
    this.sort(first, count);
    const blocks = this.runner.store.writeParts(this.sorted, lengths, { brief: true });
    return buckets.map((bucket, index) => ({ bucket, block: blocks[index], leastF: leastFs[bucket] }));
  }

  release(): void {
    this.search.release();
    release(this.destinations, this.sorted);
  }

  /** Finds each node's bucket, and tallies it. */
  private address(first: number, firstKeys: Float64Array): void {
    const { destinations, keys, tallies, recentBuckets } = this;
    const { records, count } = this.search.table;
    const { recordWords } = this.shape.format;
    const depthsPerKey = this.runner.domain.depth ? 1 / this.shape.groupKeys : 0;
    const last = firstKeys.length - 1;
    tallies.clear(firstKeys.length);
    recentBuckets.fill(0);
    for (let index = 0, at = first * recordWords; index < count - first; index++, at += recordWords) {
      const key = keys.ofRecord(records, at);
      const recent = (key * depthsPerKey) & (RECENT_DEPTHS - 1);
      let bucket = recentBuckets[recent];
      if (key < firstKeys[bucket] || (bucket < last && key >= firstKeys[bucket + 1])) {
        bucket = recentBuckets[recent] = bucketOf(firstKeys, key);
      }
      destinations[index] = bucket;
      tallies.add(bucket, recordWords, records.status(at) === CLOSED ? Infinity : records.F(at));
    }
  }

  /** A counting sort. Each bucket's tally becomes the end of its records. */
  private sort(first: number, count: number): void {
    const { destinations, sorted } = this;
    const { words } = this.search.table.records;
    const { recordWords } = this.shape.format;
    const { buckets, words: ends } = this.tallies;
    let start = 0;
    for (const bucket of buckets) [ends[bucket], start] = [start, start + ends[bucket]];
    for (let index = 0, at = first * recordWords; index < count; index++, at += recordWords) {
      copyWords(words, at, sorted, ends[destinations[index]], recordWords);
      ends[destinations[index]] += recordWords;
    }
  }

  private reserve(count: number): void {
    if (count <= this.destinations.length) return;
    release(this.destinations, this.sorted);
    const capacity = nextCapacity(count, this.shape.capacity + SPARE_NODES);
    this.destinations = new Int32Array(capacity);
    this.sorted = new Uint32Array(capacity * this.shape.format.recordWords);
  }
}
