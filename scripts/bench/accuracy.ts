// npm run bench -- accuracy [COLLECTION...] [--models DIR] [--folds 1,2] [--sample N] [--aligners A,B] [--cache DIR]
// Accuracy and CPU time of the command and its peers. With --models, which `npm run train -- --folds` fills,
// it adds exalign with models that never saw the family or its homologues.
import { parseArgs } from 'node:util';
import { align } from '#exalign/msa/align';
import type { Agreement } from '#exalign/msa/scoring/compare';
import { layoutOfRows } from '#exalign/msa/layout';
import { heldOutModels } from '../train/files.js';
import { agreementOf, mean } from '../tune/families.js';
import { COLLECTIONS, membersOf, type Collection, type Member } from './collections.js';
import { printTable } from './measure.js';
import { runAligner } from './peers.js';

interface Trial extends Agreement {
  cpuSeconds?: number;
}

/** About a second. Going on to the proof changes few letters, and would take the benchmark hours. */
const PROOF_WORK = 5e8;

async function heldOutTrial(
  family: Member,
  { type }: Collection,
  folder: string,
  preset?: string,
): Promise<Trial> {
  const models = heldOutModels(folder, type, family.fold);
  const { alignment } = await align(family.sequences, {
    type,
    models,
    ...(preset && { preset, tuning: { work: PROOF_WORK } }),
  });
  return agreementOf(
    family,
    layoutOfRows(alignment.slice(0, family.reference.columns.length).map(({ letters }) => letters)),
  );
}

/** The mean of paired differences in SP, with 1.96 standard errors. */
function lead(own: readonly Trial[], other: readonly Trial[]): string {
  const differences = own.map(({ sp }, n) => sp - other[n].sp);
  const average = mean(differences);
  const error = Math.sqrt(mean(differences.map((each) => (each - average) ** 2)) / (own.length - 1));
  return `${average.toFixed(3)} ± ${(1.96 * error).toFixed(3)}`;
}

function printTrials(name: string, trials: Map<string, Trial[]>): void {
  const [[leader, own]] = trials;
  printTable([
    [`${name} (${own.length})`, 'SP', 'TC', `lead of ${leader}`, 'CPU seconds'],
    ...Array.from(trials, ([aligner, some]) => [
      aligner,
      mean(some.map(({ sp }) => sp)).toFixed(3),
      mean(some.map(({ tc }) => tc)).toFixed(3),
      some === own ? '' : lead(own, some),
      some[0].cpuSeconds === undefined ? '' : mean(some.map(({ cpuSeconds = 0 }) => cpuSeconds)).toFixed(2),
    ]),
  ]);
  console.log();
}

export async function run(args: string[]): Promise<void> {
  const text = { type: 'string' } as const;
  const options = {
    models: text,
    folds: { ...text, default: '1,2' },
    sample: text,
    aligners: text,
    cache: text,
  };
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options });
  for (const name of positionals.length > 0 ? positionals : Object.keys(COLLECTIONS)) {
    if (!Object.hasOwn(COLLECTIONS, name))
      throw new Error(`Choose from: ${Object.keys(COLLECTIONS).join(', ')}.`);
    const collection = COLLECTIONS[name];
    const families = membersOf(
      collection,
      values.folds.split(',').map(Number),
      Number(values.sample ?? collection.count),
    );
    const trials = new Map<string, Trial[]>();
    const record = (aligner: string, trial: Trial): unknown =>
      trials.set(aligner, [...(trials.get(aligner) ?? []), trial]);
    for (const family of families) {
      for (const preset of values.models ? new Set([collection.preset, undefined]) : []) {
        record(
          `${preset ?? 'default'}, held out`,
          await heldOutTrial(family, collection, values.models!, preset),
        );
      }
      for (const aligner of values.aligners?.split(',').filter(Boolean) ?? ['exalign', ...collection.peers]) {
        if (values.aligners && aligner !== 'exalign' && !collection.peers.includes(aligner)) continue;
        const { layout, cpuSeconds } = await runAligner(aligner, family, values.cache);
        record(aligner, { ...agreementOf(family, layout), cpuSeconds });
      }
    }
    printTrials(name, trials);
  }
}
