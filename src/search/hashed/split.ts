import type { TaskRunner } from '../execution/runner.js';
import { Records } from '../nodes/records.js';
import type { StoredBlock } from '../storage/chunk.js';
import { type Delivery, TranspositionTable, type TableShape } from './transposition-table.js';
import { groupStart, type Keys } from './keys.js';

const SAMPLES_PER_PART = 64;

export interface Split {
  shape: TableShape;
  blocks: StoredBlock[];
  /** The bucket's first key, and the next bucket's. */
  range: [number, number];
  /** How many parts of equal size to aim for. With 1, the blocks are only joined into larger ones. */
  parts: number;
}

export interface SplitResult {
  firstKeys: Float64Array;
  /** To the new buckets, numbered as in `firstKeys`. */
  deliveries: Delivery[];
}

function sampleKeys({ shape, blocks, parts }: Split, keys: Keys, { store }: TaskRunner): Float64Array {
  const { recordWords } = shape.format;
  const records = blocks.reduce((sum, block) => sum + block.words, 0) / recordWords;
  const stride = recordWords * Math.ceil(records / (parts * SAMPLES_PER_PART));
  const sample: number[] = [];
  let at = 0;
  for (const block of blocks) {
    if (at < block.words) {
      const stored = new Records(shape.format, store.read(block));
      for (; at < block.words; at += stride) sample.push(keys.ofRecord(stored, at));
    }
    at -= block.words;
  }
  return Float64Array.from(sample).sort();
}

/** Cuts between groups where it can. A group too large for that is set apart, and then cut inside. */
function chooseFirstKeys(sample: Float64Array, { shape, range: [from, to], parts }: Split): Float64Array {
  const quantile = (part: number): number => sample[Math.round((part * (sample.length - 1)) / parts)];
  const groupAt = (part: number): number => groupStart(quantile(part), shape);
  const cuts = new Set([from]);
  for (let part = 1; part < parts; part++) {
    const group = groupAt(part);
    cuts.add(group);
    if (group !== groupAt(part - 1) && group !== groupAt(part + 1)) continue;
    cuts.add(quantile(part)).add(group + shape.groupKeys);
  }
  return Float64Array.from([...cuts].filter((key) => key >= from && key < to)).sort();
}

/** Deals a bucket's records out to smaller buckets, a table at a time. */
export function splitBucket(split: Split, runner: TaskRunner): SplitResult {
  const transpositions = TranspositionTable.of(runner, split.shape);
  const { table } = transpositions.search;
  const sample = split.parts > 1 ? sampleKeys(split, transpositions.keys, runner) : new Float64Array(0);
  const firstKeys = chooseFirstKeys(sample, split);
  const deliveries: Delivery[][] = [];
  table.truncate(0);
  for (const block of split.blocks) {
    if (runner.isUnwanted()) break;
    if (table.count + block.words / table.format.recordWords > split.shape.capacity) {
      deliveries.push(transpositions.send(0, firstKeys));
      table.truncate(0);
    }
    table.appendUnindexed(runner.store.read(block));
  }
  deliveries.push(transpositions.send(0, firstKeys));
  return { firstKeys, deliveries: deliveries.flat() };
}
