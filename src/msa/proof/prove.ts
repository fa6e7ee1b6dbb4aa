import type { InternalOptions } from '../../search/context.js';
import { RUNTIME_BYTES } from '../../search/resources.js';
import { OutOfTableMemory } from '../bounds/kernels.js';
import { Interrupted, Meter } from '../bounds/meter.js';
import { Pairs } from '../bounds/pairs.js';
import { record, wholeOf } from '../bounds/record.js';
import { disjointTriples, fitsTripleKernels, Triples } from '../bounds/triples.js';
import { MAX_TABLE_BYTES, Workspace } from '../bounds/workspace.js';
import type { HeuristicName } from '../options.js';
import type { Run } from './run.js';
import { Searcher } from './searcher.js';
import { proveByShifting } from './shifting.js';
import type { Standing } from './standing.js';

export interface ProofOptions {
  heuristic: HeuristicName;
  work: number;
  search: InternalOptions & { memoryBytes: number; threads: number };
}

export function tableBudget(memoryBytes: number): number {
  return Math.min(memoryBytes - RUNTIME_BYTES - 48 * 2 ** 20, MAX_TABLE_BYTES);
}

async function proveByOneTriple(run: Run, pairs: Pairs): Promise<boolean> {
  const { standing, searcher } = run;
  const allowance = standing.upperBound - 1 - pairs.lowerBound;
  if (!fitsTripleKernels(pairs, allowance, 1, 1)) return false;
  standing.enter('three-way tables');
  const members = disjointTriples(pairs.objective.lengths.length);
  const triples = new Triples(pairs, members, allowance, 1);
  await triples.countBlocks();
  await triples.fill();
  const outside = pairs.all.filter(
    ({ members: [a, b] }) => !members.some((triple) => triple.includes(a) && triple.includes(b)),
  );
  const tables = pairs.lattice({
    triples: await record(triples, wholeOf(triples)),
    pairs: await pairs.fill(outside),
    scale: 1,
    unit: 1,
  });
  standing.enter('search');
  await searcher.beam(tables, 3e7);
  await searcher.search(tables, run.workLeft);
  return true;
}

async function proveByPairs(run: Run, pairs: Pairs): Promise<boolean> {
  const tables = pairs.lattice({ pairs: await pairs.fill(), triples: [], scale: 1, unit: 1 });
  run.standing.enter('search');
  await run.searcher.search(tables, run.workLeft);
  return true;
}

const METHODS = { shifted: proveByShifting, 'one-triple': proveByOneTriple, pairs: proveByPairs };

async function closeGap(run: Run, heuristic: HeuristicName): Promise<void> {
  const { standing, workspace, searcher, meter } = run;
  standing.enter('pair tables');
  const pairs = new Pairs(standing.objective, workspace, meter);
  await pairs.writeMatchCosts();
  await workspace.scoped(async () => {
    const tables = pairs.lattice({ pairs: await pairs.fill(), triples: [], scale: 1, unit: 1 });
    standing.raiseLowerBound(pairs.lowerBound);
    standing.enter('beam');
    if (!standing.proven) await searcher.beam(tables, Number(process.env.B0 ?? 1e7));
    standing.enter('quick');
    if (heuristic === 'shifted') await searcher.search(tables, Number(process.env.S0 ?? 1e7));
    standing.enter('slack');
    if (!standing.proven && heuristic !== 'pairs') await pairs.measureSlack();
  });
  const names = Object.keys(METHODS) as HeuristicName[];
  for (const name of standing.objective.lengths.length < 3
    ? (['pairs'] as const)
    : names.slice(names.indexOf(heuristic))) {
    try {
      if (standing.proven || (await workspace.scoped(() => METHODS[name](run, pairs)))) return;
    } catch (error) {
      if (!(error instanceof OutOfTableMemory)) throw error;
      standing.memoryLimited = true;
    }
  }
}

export async function prove(standing: Standing, options: ProofOptions): Promise<void> {
  const { memoryBytes, threads, signal } = options.search;
  const workspace = new Workspace(tableBudget(memoryBytes), threads);
  const meter = new Meter(signal, () => standing.report());
  const run: Run = {
    standing,
    workspace,
    meter,
    searcher: new Searcher(standing, workspace, meter, options.search),
    get workLeft() {
      return options.work - meter.spent;
    },
  };
  try {
    await closeGap(run, options.heuristic);
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  } finally {
    if (process.env.TRACE)
      console.error(`work ${(meter.spent / 1e9).toFixed(2)} resident ${workspace.residentBytes >>> 20}M`);
    await workspace.close();
  }
}
