import type { TaskRunner } from '../execution/runner.js';
import { BestFirst } from '../nodes/best-first.js';
import { nextCapacity } from '../nodes/growth.js';
import { SPARE_NODES } from '../nodes/node-table.js';
import { CLOSED, type RecordFormat } from '../nodes/records.js';
import { copyWords } from '../nodes/states.js';
import { release } from '#host';
import type { StoredBlock } from '../storage/chunk.js';
import { bucketOf, Keys } from './keys.js';

/** The same for every task of a search, whatever the threads and the memory. */
export interface TableShape {
  format: RecordFormat;
  capacity: number;
  /** See `Keys`. */
  bandsPerCost: number;
}

/** Records on their way to a bucket. */
export interface Delivery {
  bucket: number;
  block: StoredBlock;
  /** Of the open records among them. */
  leastF: number;
}

/** For each bucket. */
interface Tallies {
  lengths: Int32Array;
  ends: Int32Array;
  leastFs: Float64Array;
}

function talliesFor(buckets: number): Tallies {
  return {
    lengths: new Int32Array(buckets),
    ends: new Int32Array(buckets),
    leastFs: new Float64Array(buckets),
  };
}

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
  private tallies = talliesFor(0);

  private constructor(
    private readonly runner: TaskRunner,
    private readonly shape: TableShape,
  ) {
    this.search = new BestFirst(runner.domain, shape.format, shape.capacity);
    this.keys = new Keys(runner.domain, shape.bandsPerCost);
  }

  /** Stores the table's nodes from `first` on, in one chunk with a block for each bucket. Order is kept. */
  send(first: number, firstKeys: Float64Array): Delivery[] {
    const count = this.search.table.count - first;
    if (count === 0) return [];
    this.reserve(count);
    const { lengths, leastFs } = this.clearTallies(firstKeys.length);
    this.address(first, firstKeys, lengths, leastFs);
    this.sort(first, count, lengths);
    const buckets: number[] = [];
    for (let bucket = 0; bucket < lengths.length; bucket++) if (lengths[bucket] > 0) buckets.push(bucket);
    const blocks = this.runner.store.writeParts(
      this.sorted,
      buckets.map((bucket) => lengths[bucket]),
      { brief: true },
    );
    return buckets.map((bucket, index) => ({ bucket, block: blocks[index], leastF: leastFs[bucket] }));
  }

  release(): void {
    this.search.release();
    release(this.destinations, this.sorted);
  }

  /** Finds each node's bucket, and adds it to the bucket's length and least `F`. */
  private address(first: number, firstKeys: Float64Array, lengths: Int32Array, leastFs: Float64Array): void {
    const { destinations, keys } = this;
    const { records, count } = this.search.table;
    const { recordWords } = this.shape.format;
    const last = firstKeys.length - 1;
    let bucket = 0;
    for (let index = 0, at = first * recordWords; index < count - first; index++, at += recordWords) {
      const key = keys.ofRecord(records, at);
      // Neighbours in the table tend to share a bucket.
      if (key < firstKeys[bucket] || (bucket < last && key >= firstKeys[bucket + 1])) {
        bucket = bucketOf(firstKeys, key);
      }
      destinations[index] = bucket;
      lengths[bucket] += recordWords;
      if (records.status(at) !== CLOSED && records.F(at) < leastFs[bucket]) leastFs[bucket] = records.F(at);
    }
  }

  private sort(first: number, count: number, lengths: Int32Array): void {
    const { destinations, sorted } = this;
    const { words } = this.search.table.records;
    const { recordWords } = this.shape.format;
    const { ends } = this.tallies;
    ends[0] = 0;
    for (let bucket = 1; bucket < lengths.length; bucket++)
      ends[bucket] = ends[bucket - 1] + lengths[bucket - 1];
    for (let index = 0, at = first * recordWords; index < count; index++, at += recordWords) {
      copyWords(words, at, sorted, ends[destinations[index]], recordWords);
      ends[destinations[index]] += recordWords;
    }
  }

  private clearTallies(buckets: number): Pick<Tallies, 'lengths' | 'leastFs'> {
    if (buckets > this.tallies.lengths.length) this.tallies = talliesFor(2 * buckets);
    const { lengths, leastFs } = this.tallies;
    return {
      lengths: lengths.subarray(0, buckets).fill(0),
      leastFs: leastFs.subarray(0, buckets).fill(Infinity),
    };
  }

  private reserve(count: number): void {
    if (count <= this.destinations.length) return;
    release(this.destinations, this.sorted);
    const capacity = nextCapacity(count, this.shape.capacity + SPARE_NODES);
    this.destinations = new Int32Array(capacity);
    this.sorted = new Uint32Array(capacity * this.shape.format.recordWords);
  }
}
