// npm run bench -- kernels: cells a second of the three-way kernels, on one thread.
import { readSequences } from '#exalign/index';
import { Meter } from '#exalign/runtime/meter';
import { Pairs } from '#exalign/msa/bounds/pairs';
import { sweep } from '#exalign/msa/bounds/sweep';
import { findOptima } from '#exalign/msa/bounds/tables';
import { allTriples, CELLS_PER_BLOCK, Triples } from '#exalign/msa/bounds/triples';
import { TableMemory } from '#exalign/msa/bounds/table-memory';
import { resolveScoring } from '#exalign/msa/objectives/resolve';
import { printTable } from './measure.js';
import { familiesNamed } from './proof-families.js';

/** In cost units: about what the first alignment of this family leaves. */
const ALLOWANCE = 1000;
const REPEATS = 5;

export async function run(): Promise<void> {
  const { objective } = await resolveScoring(await readSequences(familiesNamed(['1sbp'])[0].file), {});
  const pairs = new Pairs(objective, new TableMemory(2 ** 31, 1, new Meter()));
  await pairs.writeMatchCosts();
  await pairs.fill();
  await pairs.measureSlack();
  const triples = await new Triples(pairs, allTriples(objective.lengths.length), ALLOWANCE, 16).countBlocks();
  await triples.fill();
  const bounds = { upperBound: pairs.lowerBound + 10 * ALLOWANCE, raiseLowerBound: () => {} };
  const passes = [
    { name: 'backward', involved: triples.all, pass: () => findOptima(triples) },
    {
      name: 'whole sweep',
      involved: triples.all.filter(({ members }) => members[0] === 0),
      pass: () => sweep(triples, 0, bounds),
    },
  ];
  const rows = [['pass', 'million cells a second']];
  for (const { name, involved, pass } of passes) {
    let best = 0;
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      const cells = triples.blockCountOf(involved) * CELLS_PER_BLOCK;
      const started = performance.now();
      await pass();
      best = Math.max(best, cells / (performance.now() - started) / 1000);
    }
    rows.push([name, best.toFixed(0)]);
  }
  printTable(rows);
}
