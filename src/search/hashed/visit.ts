import type { TaskRunner } from '../execution/runner.js';
import { BATCH_EXPANSIONS, type BestFirst, type Pause } from '../nodes/best-first.js';
import type { NodeTable } from '../nodes/node-table.js';
import { CLOSED, type RecordTest } from '../nodes/records.js';
import type { Goal } from '../nodes/expansion.js';
import type { StoredBlock } from '../storage/chunk.js';
import type { Store } from '../storage/store.js';
import { type Delivery, TranspositionTable, type TableShape } from './transposition-table.js';

/** Bounds a task's time and output. What it leaves open is taken up by the next step. */
const MAX_TABLE_FILLS = 16;
/** Sizes the index beforehand, which saves rebuilding it as it grows. */
const EXPECTED_GROWTH = 4;
const SAMPLE_SIZE = 32;
/** A smaller part of a bucket is not worth a block of its own. */
const LEAST_DEFERRED_SHARE = 1 / 3;

export interface Visit {
  shape: TableShape;
  blocks: StoredBlock[];
  /** Whether the first block is free of duplicates. */
  startsMerged: boolean;
  firstKeys: Float64Array;
  bucket: number;
  /** Below every `F`, it makes the visit a plain merge. */
  bound: number;
  /** Open records with a greater `F` may be deferred. */
  horizon: number;
  upperBound: number;
  cutoff: number;
  maxExpansions: number;
}

/** A bucket's records, free of duplicates. */
export interface Merged {
  block: StoredBlock;
  leastF: number;
  open: number;
  /** The `F` of evenly spaced open records. */
  sample: number[];
  /** Records beyond the horizon, which the other fields leave out. */
  deferred?: Omit<Delivery, 'bucket'>;
}

export interface VisitResult {
  merged: Merged;
  deliveries: Delivery[];
  expanded: number;
  generated: number;
  goal?: Goal;
}

/** Of the first `count` nodes, those that are open with an `F` above `floor`. */
function tallyOpen(table: NodeTable, count: number, floor = -1): Pick<Merged, 'open' | 'leastF'> {
  const { records, format } = table;
  let open = 0;
  let leastF = Infinity;
  for (let at = 0; at < count * format.recordWords; at += format.recordWords) {
    if (records.status(at) === CLOSED) continue;
    const F = records.F(at);
    if (F <= floor) continue;
    open++;
    if (F < leastF) leastF = F;
  }
  return { open, leastF };
}

function sampleOpen({ records, format }: NodeTable, count: number, stride: number): number[] {
  const sample: number[] = [];
  for (let at = 0, untilNext = stride >> 1; at < count * format.recordWords; at += format.recordWords) {
    if (records.status(at) === CLOSED || untilNext-- > 0) continue;
    sample.push(records.F(at));
    untilNext = stride - 1;
  }
  return sample;
}

/** Stores the first `count` nodes of a table. */
export function storeMerged(table: NodeTable, count: number, store: Store): Merged {
  const { open, leastF } = tallyOpen(table, count);
  const sample = sampleOpen(table, count, Math.ceil(open / SAMPLE_SIZE));
  const block = store.write(table.records.words.subarray(0, count * table.format.recordWords));
  return { block, leastF, open, sample };
}

function storeDeferring(table: NodeTable, count: number, horizon: number, store: Store): Merged {
  if (horizon === Infinity) return storeMerged(table, count, store);
  const { open: far, leastF } = tallyOpen(table, count, horizon);
  if (far < LEAST_DEFERRED_SHARE * count || far === count) return storeMerged(table, count, store);
  const near = table.gather(
    0,
    count,
    (records, at) => records.status(at) === CLOSED || records.F(at) <= horizon,
  );
  const { recordWords } = table.format;
  const block = store.write(table.records.words.subarray(near * recordWords, count * recordWords));
  return { ...storeMerged(table, near, store), deferred: { block, leastF } };
}

async function advance(search: BestFirst, { maxExpansions }: Visit, runner: TaskRunner): Promise<Pause> {
  for (;;) {
    const pause = search.advance(Math.min(search.expanded + BATCH_EXPANSIONS, maxExpansions));
    if (pause !== 'budget' || search.expanded >= maxExpansions || runner.isUnwanted()) return pause;
    if (runner.pacer.due) await runner.pacer.rest();
  }
}

/** Follows new nodes into other buckets, and sends them off whenever the table is full. */
async function expandRecursively(
  transpositions: TranspositionTable,
  visit: Visit,
  runner: TaskRunner,
): Promise<Delivery[]> {
  const { search } = transpositions;
  const deliveries: Delivery[][] = [];
  search.begin({ ...visit, recurses: true });
  for (;;) {
    const pause = await advance(search, visit, runner);
    deliveries.push(transpositions.send(search.seeds, visit.firstKeys));
    if (pause !== 'full' || deliveries.length === MAX_TABLE_FILLS) return deliveries.flat();
    search.keepSeeds();
  }
}

/** For graphs with depths, where paths meet so often that a blind recursion would repeat most of the search. */
async function expandWithinBucket(
  transpositions: TranspositionTable,
  visit: Visit,
  runner: TaskRunner,
): Promise<Delivery[]> {
  const { search, keys } = transpositions;
  const from = visit.firstKeys[visit.bucket];
  const to = visit.firstKeys[visit.bucket + 1] ?? Infinity;
  const isOwn: RecordTest = (records, at) => {
    const key = keys.ofRecord(records, at);
    return key >= from && key < to;
  };
  const hasOneDepth = to - from <= visit.shape.groupKeys;
  search.begin({ ...visit, recurses: hasOneDepth ? false : isOwn });
  await advance(search, visit, runner);
  if (!hasOneDepth) search.seeds = search.table.gather(search.seeds, search.table.count, isOwn);
  return transpositions.send(search.seeds, visit.firstKeys);
}

function load(table: NodeTable, { shape, blocks, startsMerged, bound, horizon }: Visit, store: Store): void {
  const records = blocks.reduce((sum, block) => sum + block.words, 0) / shape.format.recordWords;
  const expandsFew = bound < 0 || horizon < Infinity;
  table.truncate(0);
  if (startsMerged) table.appendUnindexed(store.read(blocks[0]));
  table.truncate(table.count, Math.min(records * (expandsFew ? 2 : EXPECTED_GROWTH), shape.capacity));
  for (const block of blocks.slice(Number(startsMerged))) table.merge(store.read(block));
}

/** Merges a bucket's duplicates and then, in the same table, expands its nodes within the bound. */
export async function visitBucket(visit: Visit, runner: TaskRunner): Promise<VisitResult> {
  const transpositions = TranspositionTable.of(runner, visit.shape);
  const { search } = transpositions;
  load(search.table, visit, runner.store);
  const expand = runner.domain.depth ? expandWithinBucket : expandRecursively;
  const deliveries = await expand(transpositions, visit, runner);
  const { table, seeds, expanded, generated, goal } = search;
  const merged = storeDeferring(table, seeds, visit.horizon, runner.store);
  return { merged, deliveries, expanded, generated, goal };
}
