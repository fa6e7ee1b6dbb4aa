// npm run bench -- accuracy [FOLDER...] [--presets A,B] [--sizes 3-8,9-40] [--sample N] [--letters N]
//   [--peers A,B] [--cache DIR] [--no-search]
// Each folder has in/NAME and ref/NAME. --no-search stops where the exact search would begin.
import { parseArgs } from 'node:util';
import { align } from '#exalign/msa/align';
import { profilePoints } from '#exalign/msa/scoring/column-scores';
import { findIncumbent } from '#exalign/msa/progressive/incumbent';
import { layoutOfRows } from '#exalign/msa/layout';
import { resolveScoring } from '#exalign/msa/scoring/resolve';
import { PROTEIN_SETS, type Family } from '../tune/families.js';
import { printTable } from './measure.js';
import { printAccuracy, selectFamilies, SELECTION_OPTIONS, trialsOfPeers, type Trial } from './trials.js';

interface OwnTrial extends Trial {
  proven: boolean;
  /** The peers whose alignments score more than ours, under our scoring. */
  betterPeers: string[];
}

async function ownTrial(
  preset: string,
  family: Family,
  searches: boolean,
  peers: Trial[],
): Promise<OwnTrial> {
  const started = performance.now();
  const result = searches ? await align(family.sequences, { preset, threads: 1 }) : undefined;
  const aligned = performance.now();
  const { objective } = await resolveScoring(family.sequences, { preset });
  const layout = result
    ? layoutOfRows(result.alignment.map(({ letters }) => letters))
    : await findIncumbent(objective);
  const seconds = ((result ? aligned : performance.now()) - started) / 1000;
  const points = profilePoints(objective, layout);
  const betterPeers = peers
    .filter((peer) => peer.family === family && profilePoints(objective, peer.layout) > points)
    .map(({ aligner }) => aligner);
  return { aligner: preset, family, layout, seconds, proven: result?.status === 'optimal', betterPeers };
}

function printStandings(presets: string[], trials: OwnTrial[]): void {
  printTable([
    ['preset', 'families', 'proven optimal', 'no peer scores more', 'exceptions'],
    ...presets.map((preset) => {
      const own = trials.filter(({ aligner }) => aligner === preset);
      const beaten = own.filter(({ betterPeers }) => betterPeers.length > 0);
      const exceptions = beaten.map(
        ({ family, betterPeers }) => `${family.name} (${betterPeers.join(', ')})`,
      );
      return [
        preset,
        own.length,
        own.filter(({ proven }) => proven).length,
        own.length - beaten.length,
        exceptions.join(', '),
      ];
    }),
  ]);
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      ...SELECTION_OPTIONS,
      presets: { type: 'string', default: 'pam250,blosum62,accurate' },
      'no-search': { type: 'boolean' },
    },
  });
  const families = selectFamilies(positionals.length > 0 ? positionals : PROTEIN_SETS, values);
  const presets = values.presets.split(',');
  const peers = await trialsOfPeers(families, values);
  const trials: OwnTrial[] = [];
  for (const preset of presets) {
    for (const family of families) trials.push(await ownTrial(preset, family, !values['no-search'], peers));
  }
  printAccuracy([...trials, ...peers]);
  console.log();
  printStandings(presets, trials);
}
