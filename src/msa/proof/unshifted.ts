// Triples that share no pair add up to a bound without any shifting.
import { OutOfTableMemory } from '../bounds/kernels.js';
import { BACKWARD_WORK_PER_BLOCK, findOptima } from '../bounds/tables.js';
import { fitsTripleKernels, type Members, pairDisjointTriples, Triples } from '../bounds/triples.js';
import { refineLayout } from '../refine/refine.js';
import { allowanceOf, type Proof, workLeft } from './proof.js';

/** What a bound may take where no proof is in reach. */
const LAST_BOUND_WORK = 4e9;
/** Refinement counts cells, which take far more than a unit of work each. */
const REFINED_CELLS_PER_WORK = 0.05;

/** The tables with their blocks counted, unless their costs would overflow. */
export async function planUnshifted(proof: Proof, members: Members[]): Promise<Triples | undefined> {
  const allowance = allowanceOf(proof);
  if (!fitsTripleKernels(proof.pairs, allowance, 1, 1)) return undefined;
  return new Triples(proof.pairs, members, allowance, 1).countBlocks();
}

/** As many triples as the work pays for replace their pairs in the bound. */
async function tightenBound(proof: Proof, work: number): Promise<void> {
  const { state, pairs } = proof;
  const planned = await planUnshifted(proof, pairDisjointTriples(pairs.objective.lengths.length));
  if (!planned) return;
  const paid: Members[] = [];
  for (const triple of planned.all) {
    work -= planned.blockCountOf([triple]) * BACKWARD_WORK_PER_BLOCK;
    if (work >= 0) paid.push(triple.members);
  }
  const triples = await new Triples(pairs, paid, planned.allowance, 1).countBlocks();
  const replaced = triples.optimaOf(triples.all);
  await triples.fill();
  await findOptima(triples);
  state.raiseLowerBound(pairs.lowerBound - replaced + triples.optimaOf(triples.all));
}

/** Where no proof is in reach, improves the alignment and the bound a little. */
export async function settleForBound(proof: Proof): Promise<void> {
  const { state } = proof;
  const work = Math.min(workLeft(proof), LAST_BOUND_WORK);
  const extraWork = work * REFINED_CELLS_PER_WORK;
  state.enter('refining');
  state.offer(await refineLayout(state.objective, state.layout, { ...proof.search, extraWork }));
  state.enter('three-way tables');
  try {
    await tightenBound(proof, work);
  } catch (error) {
    // A weaker heuristic would only spend the rest of the work.
    if (!(error instanceof OutOfTableMemory)) throw error;
    state.memoryLimited = true;
  }
}
