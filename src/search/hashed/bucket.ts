import { type RecordFormat, Records } from '../nodes/records.js';
import { sameState } from '../nodes/states.js';
import type { StoredBlock } from '../storage/chunk.js';
import type { Store } from '../storage/store.js';
import type { Delivery } from './transposition-table.js';
import type { Merged, Visit } from './visit.js';

/** Records in the order of their making. Merging relies on that order to keep paths free of cycles. */
export interface Pile {
  blocks: StoredBlock[];
  words: number;
  /** Of the open records. */
  leastF: number;
}

/** Plain data, as it goes into checkpoints. */
export interface Bucket {
  firstKey: number;
  held: Pile;
  /** The first blocks of `held`, if their records are all open and not yet due. Visits pass them over. */
  deferred?: Pile;
  /** Which block of `held` a merge wrote, and so has no duplicates in it. */
  mergedAt?: number;
  /** What the step under way has sent here. No task sees it before the next step. */
  arrived: Pile;
  /** Whether `held` may have duplicates. If so, `open` and `sample` are out of date. */
  dirty: boolean;
  open: number;
  sample: number[];
}

export const emptyPile = (): Pile => ({ blocks: [], words: 0, leastF: Infinity });

export function emptyBucket(firstKey: number): Bucket {
  return { firstKey, held: emptyPile(), arrived: emptyPile(), dirty: false, open: 0, sample: [] };
}

export function firstKeysOf(buckets: readonly Bucket[]): Float64Array {
  const keys = new Float64Array(buckets.length);
  for (let index = 0; index < keys.length; index++) keys[index] = buckets[index].firstKey;
  return keys;
}

export interface Totals {
  stored: number;
  /** Of the open nodes. */
  leastF: number;
}

export function totalsOf(buckets: readonly Bucket[], { recordWords }: RecordFormat): Totals {
  let words = 0;
  let leastF = Infinity;
  for (const { held, arrived } of buckets) {
    words += held.words + arrived.words;
    leastF = Math.min(leastF, held.leastF, arrived.leastF);
  }
  return { stored: words / recordWords, leastF };
}

export function addTo(pile: Pile, { block, leastF }: Omit<Delivery, 'bucket'>): void {
  pile.blocks.push(block);
  pile.words += block.words;
  pile.leastF = Math.min(pile.leastF, leastF);
}

export function blocksToVisit({ held, deferred, mergedAt }: Bucket): Pick<Visit, 'blocks' | 'startsMerged'> {
  const first = deferred?.blocks.length ?? 0;
  return { blocks: held.blocks.slice(first), startsMerged: mergedAt === first };
}

/** Replaces the blocks that were visited. */
export function holdMerged(bucket: Bucket, { block, leastF, open, sample, deferred }: Merged): void {
  if (deferred) addTo((bucket.deferred ??= emptyPile()), deferred);
  const kept = bucket.deferred ?? emptyPile();
  bucket.held = { ...kept, blocks: [...kept.blocks] };
  bucket.mergedAt = kept.blocks.length;
  addTo(bucket.held, { block, leastF });
  bucket.dirty = false;
  bucket.open = open;
  bucket.sample = sample;
}

export function takeInArrivals(bucket: Bucket): void {
  const { held, arrived } = bucket;
  if (arrived.words === 0) return;
  for (const block of arrived.blocks) addTo(held, { block, leastF: arrived.leastF });
  bucket.arrived = emptyPile();
  bucket.dirty = true;
}

/** The move of the record that a merge would keep for a state: the first of the cheapest. */
export function findMove(
  { held, arrived }: Bucket,
  state: Uint32Array,
  format: RecordFormat,
  store: Store,
): number | undefined {
  const { stateWords, recordWords } = format;
  let leastG = Infinity;
  let move: number | undefined;
  for (const block of [...held.blocks, ...arrived.blocks]) {
    const words = store.read(block);
    const records = new Records(format, words);
    for (let at = 0; at < words.length; at += recordWords) {
      if (words[at] !== state[0] || !sameState(words, at, state, 0, stateWords)) continue;
      if (records.g(at) >= leastG) continue;
      leastG = records.g(at);
      move = records.move(at);
    }
  }
  return move;
}
