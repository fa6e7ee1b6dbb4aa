import type { SequenceType } from '#exalign/sequence';
import { readFolds } from '../train/folds.js';
import { sample, thinned, type Benchmark } from '../tune/families.js';

/** Families that are measured together. */
export interface Collection {
  type: SequenceType;
  sets: string[];
  /** The range of the number of sequences. */
  sizes?: [number, number];
  /** The range of their mean length. */
  lengths?: [number, number];
  /** Larger families are thinned to so many sequences. */
  thinnedTo?: number;
  /** So many families are taken, unless `--sample` says otherwise. */
  count: number;
  /** Those that are not too slow for it. */
  peers: string[];
  /** What a user who wants the most accuracy would name. */
  preset?: string;
}

/** Below a hundred sequences `mafft --auto` is L-INS-i. */
const ALL = ['muscle', 'mafft', 'clustalo', 'famsa', 'kalign'];
/** FAMSA is for proteins. */
const FOR_RNA = ALL.filter((peer) => peer !== 'famsa');

export const COLLECTIONS: Record<string, Collection> = {
  homstrad: {
    type: 'protein',
    sets: ['homstrad'],
    sizes: [3, Infinity],
    count: 100,
    peers: ALL,
    preset: 'accurate',
  },
  bali3: { type: 'protein', sets: ['bali3'], sizes: [3, 40], count: 30, peers: ALL, preset: 'accurate' },
  'bali3-9-40': { type: 'protein', sets: ['bali3'], sizes: [9, 40], count: 12, peers: ['linsi'] },
  prefab: { type: 'protein', sets: ['prefab'], count: 48, peers: ALL },
  'homfam-1000': {
    type: 'protein',
    sets: ['homfam'],
    sizes: [1000, Infinity],
    thinnedTo: 1000,
    count: 16,
    peers: ALL.slice(1),
  },
  'homfam-10000': {
    type: 'protein',
    sets: ['homfam'],
    sizes: [9000, Infinity],
    count: 11,
    peers: ['famsa', 'kalign'],
  },
  rfam: { type: 'dna', sets: ['rfam'], lengths: [0, 1000], count: 75, peers: FOR_RNA, preset: 'accurate' },
  rrna: { type: 'dna', sets: ['rfam', 'rna'], lengths: [1000, 2000], count: 6, peers: FOR_RNA.slice(1) },
};

export interface Member extends Benchmark {
  fold: number;
}

const foldsByType = new Map<SequenceType, Benchmark[][]>();

/** Evenly spaced families of a collection, from these folds. */
export function membersOf(
  collection: Collection,
  folds: readonly number[],
  count = collection.count,
): Member[] {
  const { type, sets, sizes = [2, Infinity], lengths = [0, Infinity], thinnedTo = Infinity } = collection;
  if (!foldsByType.has(type)) foldsByType.set(type, readFolds(type));
  const isWithin = (value: number, [least, most]: number[]): boolean => value >= least && value <= most;
  const members = folds
    .flatMap((fold) => foldsByType.get(type)![fold].map((family) => ({ ...family, fold })))
    .filter(({ set, sequences }) => {
      const meanLength = sequences.reduce((sum, { letters }) => sum + letters.length, 0) / sequences.length;
      return sets.includes(set) && isWithin(sequences.length, sizes) && isWithin(meanLength, lengths);
    })
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  return sample(members, count).map((member) => ({ ...member, ...thinned(member, thinnedTo) }));
}
