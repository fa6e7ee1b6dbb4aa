import type { Layout } from '#exalign/msa/layout';
import { agreementOf, mean, readFamilies, sample, type Family } from '../tune/families.js';
import { printTable } from './measure.js';
import { PEERS, runPeer } from './peers.js';

/** One aligner's result on one family. */
export interface Trial {
  aligner: string;
  family: Family;
  layout: Layout;
  seconds?: number;
}

export const SELECTION_OPTIONS = {
  /** Ranges of the number of sequences. */
  sizes: { type: 'string', default: '3-8' },
  /** At most this many families of each set and range, evenly spaced. */
  sample: { type: 'string', default: 'Infinity' },
  /** Leaves out families of more letters than this. */
  letters: { type: 'string', default: 'Infinity' },
  peers: { type: 'string', default: Object.keys(PEERS).join(',') },
  /** A folder that keeps the peers' alignments and times between runs. */
  cache: { type: 'string' },
} as const;

export type Selection = Record<'sizes' | 'sample' | 'letters' | 'peers', string> & { cache?: string };

export function selectFamilies(folders: readonly string[], selection: Selection): Family[] {
  return selection.sizes.split(',').flatMap((range) => {
    const [fewest, most = fewest] = range.split('-').map(Number);
    return folders.flatMap((folder) => {
      const families = readFamilies(folder, fewest, most).filter(
        ({ sequences }) =>
          sequences.reduce((sum, { letters }) => sum + letters.length, 0) <= Number(selection.letters),
      );
      return sample(families, Number(selection.sample)).map((family) => ({
        ...family,
        set: `${family.set}, ${range}`,
      }));
    });
  });
}

export async function trialsOfPeers(
  families: readonly Family[],
  { peers, cache }: Selection,
): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const aligner of peers.split(',').filter(Boolean)) {
    if (!Object.hasOwn(PEERS, aligner))
      throw new Error(`Choose peers from: ${Object.keys(PEERS).join(', ')}.`);
    for (const family of families)
      trials.push({ aligner, family, ...(await runPeer(aligner, family, cache)) });
  }
  return trials;
}

/** Mean SP / mean TC by aligner and set, and the mean time of a family. */
export function printAccuracy(trials: readonly Trial[]): void {
  const aligners = [...new Set(trials.map(({ aligner }) => aligner))];
  const sets = [...new Set(trials.map(({ family }) => family.set))].sort();
  const of = (aligner: string, set?: string): Trial[] =>
    trials.filter((trial) => trial.aligner === aligner && (set === undefined || trial.family.set === set));
  const accuracy = (some: Trial[]): string => {
    const agreements = some.map(({ family, layout }) => agreementOf(family, layout));
    return [agreements.map(({ sp }) => sp), agreements.map(({ tc }) => tc)]
      .map((all) => mean(all).toFixed(3))
      .join(' / ');
  };
  const time = (some: Trial[]): string => {
    const seconds = some.flatMap((trial) => trial.seconds ?? []);
    return seconds.length > 0 ? mean(seconds).toFixed(2) : '';
  };
  printTable([
    ['SP / TC', ...sets.map((set) => `${set} (${of(aligners[0], set).length})`), 'all', 'seconds'],
    ...aligners.map((aligner) => [
      aligner,
      ...sets.map((set) => accuracy(of(aligner, set))),
      accuracy(of(aligner)),
      time(of(aligner)),
    ]),
  ]);
}
