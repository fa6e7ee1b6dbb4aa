import type { Pairs } from '../bounds/pairs.js';
import { coreOf, record, RECORD_BYTES_PER_BLOCK, RECORD_WORK_PER_BLOCK, wholeOf } from '../bounds/record.js';
import { sweep, SWEEP_WORK_PER_BLOCK, unitOf } from '../bounds/sweep.js';
import { allTriples, fitsTripleKernels, Triples } from '../bounds/triples.js';
import { refineLayout } from '../incumbent/incumbent.js';
import type { Run } from './run.js';

const SCALES = [16, 4, 1];
const E = (name: string, value: number): number => Number(process.env[name] ?? value);

/** Returns false if the tables cannot be had, so that a weaker heuristic must do. */
export async function proveByShifting(run: Run, pairs: Pairs): Promise<boolean> {
  const { standing, meter, workspace, searcher } = run;
  const count = pairs.objective.lengths.length;
  const allowance = () => standing.upperBound - 1 - pairs.lowerBound;
  const scale = SCALES.find((scale) => fitsTripleKernels(pairs, allowance(), scale, scale * (count - 2)));
  if (!scale) return false;
  standing.enter('three-way tables');
  let triples = new Triples(pairs, allTriples(count), allowance(), scale);
  await triples.countBlocks();
  const roundWork = 3 * triples.blockCount * SWEEP_WORK_PER_BLOCK;
  if (roundWork > 5e7) await workspace.recruit(triples.all.length + pairs.all.length);
  if (E('SHAKE', 0)) {
    standing.offer(await refineLayout(pairs.objective, standing.layout, { extraWork: roundWork * E('SHAKE', 0) }));
    triples = new Triples(pairs, allTriples(count), allowance(), scale);
    await triples.countBlocks();
  }
  await triples.fill();
  let searchedAt = meter.spent;
  for (let step = 0; !standing.proven && run.workLeft > 0; step++) {
    standing.enter(`round ${Math.floor(step / count) + 1}, sweep ${(step % count) + 1}` + (process.env.TRACE ? ` cells=${(triples.blockCount * 64e-6).toFixed(1)}M` : ''));
    await sweep(triples, step % count, standing, run.spacing);
    if (standing.proven) break;
    if (step < count - 3) continue;
    const work = (meter.spent - searchedAt) * E('SHARE', 0.15);
    const maxBlocks = Math.min(work * E('REC', 2) / RECORD_WORK_PER_BLOCK, Math.min(workspace.freeBytes / 2, 2 ** 28) / RECORD_BYTES_PER_BLOCK);
    const whole = triples.blockCount <= maxBlocks;
    const selection = whole ? wholeOf(triples) : await coreOf(triples, E("CORE",130000));
    if (!selection) continue;
    standing.enter('search' + (process.env.TRACE ? JSON.stringify(selection) : ''));
    await workspace.scoped(async () => {
      const tables = pairs.lattice({ triples: await record(triples, selection), pairs: [], scale, unit: unitOf(triples) });
      await searcher.beam(tables, work / 2);
      if (whole) await searcher.search(tables, work);
    });
    searchedAt = meter.spent;
  }
  return true;
}
