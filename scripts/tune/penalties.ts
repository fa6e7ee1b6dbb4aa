// tsx scripts/tune/penalties.ts PRESET [OPENS EXTENDS END_OPENS END_EXTENDS]
// Tries every combination of the comma-separated penalties on the tuning families of 3 to 8 sequences.
import { findIncumbent } from '#exalign/msa/progressive/incumbent';
import { resolveScoring } from '#exalign/msa/objectives/resolve';
import type { Penalties } from '#exalign/msa/objectives/presets';
import { printTable } from '../bench/measure.js';
import { agreementOf, mean, readSet, type Benchmark } from './families.js';

const GRIDS: Record<string, string[]> = {
  pam250: ['8,10,12', '1,1.5,2', '2,8', '0.5,1'],
  blosum62: ['6,8,10', '1,1.5,2', '2,8', '0.5,1'],
  dna: ['10,14,18', '1,2,3', '2,8', '1,2'],
};

function* combinations(grid: string[]): Generator<Penalties> {
  const [opens, extensions, endOpens, endExtensions] = grid.map((list) => list.split(',').map(Number));
  for (const gapOpen of opens) {
    for (const gapExtend of extensions) {
      for (const endGapOpen of endOpens) {
        for (const endGapExtend of endExtensions) yield { gapOpen, gapExtend, endGapOpen, endGapExtend };
      }
    }
  }
}

async function meanSp(families: Benchmark[], preset: string, penalties: Penalties): Promise<number> {
  const shares: number[] = [];
  for (const family of families) {
    const { objective } = await resolveScoring(family.sequences, { preset, ...penalties });
    shares.push(agreementOf(family, (await findIncumbent(objective))!).sp);
  }
  return mean(shares);
}

const [preset, ...grid] = process.argv.slice(2);
if (!Object.hasOwn(GRIDS, preset) || grid.length % 4 !== 0) {
  throw new Error(`Name one of ${Object.keys(GRIDS).join(', ')}, and then no or four lists of penalties.`);
}
const sets = (preset === 'dna' ? ['tuning/rna'] : ['tuning/bali3', 'tuning/sabre', 'ref1']).map((set) =>
  readSet(set, 3, 8),
);
const trials: { penalties: Penalties; bySet: number[] }[] = [];
for (const penalties of combinations(grid.length > 0 ? grid : GRIDS[preset])) {
  const bySet: number[] = [];
  for (const families of sets) bySet.push(await meanSp(families, preset, penalties));
  trials.push({ penalties, bySet });
}
printTable([
  ['open', 'extend', 'end open', 'end extend', ...sets.map(([{ set }]) => set), 'mean SP'],
  ...trials
    .sort((a, b) => mean(b.bySet) - mean(a.bySet))
    .map(({ penalties: { gapOpen, gapExtend, endGapOpen, endGapExtend }, bySet }) => [
      ...[gapOpen, gapExtend, endGapOpen, endGapExtend],
      ...[...bySet, mean(bySet)].map((sp) => sp.toFixed(4)),
    ]),
]);
