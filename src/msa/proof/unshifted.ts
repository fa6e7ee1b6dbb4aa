// Triples that share no pair add up to a bound without any shifting.
import { OutOfTableMemory } from '../bounds/kernels.js';
import { BACKWARD_WORK_PER_BLOCK, findOptima } from '../bounds/tables.js';
import { fitsTripleKernels, type Members, pairDisjointTriples, Triples } from '../bounds/triples.js';
import { allowanceOf, type Method, type TableProof } from './proof.js';

/** What triples may take of `SETTLING_WORK`: about four seconds. */
export const LAST_BOUND_WORK = 4e9;

/** The tables with their blocks counted, unless their costs would overflow. */
export async function planUnshifted(proof: TableProof, members: Members[]): Promise<Triples | undefined> {
  const allowance = allowanceOf(proof);
  if (!fitsTripleKernels(proof.pairs, allowance, 1, 1)) return undefined;
  return new Triples(proof.pairs, members, allowance, 1).countBlocks();
}

/** As many triples as the work pays for replace their pairs in the bound. */
async function tightenBound(proof: TableProof, work: number): Promise<void> {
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

/** Where shifting was too dear to begin. */
export const BOUND_BY_TRIPLES: Method = {
  appliesTo: ({ effort, awaitsTriples }) => effort !== 'quick' && awaitsTriples,

  async narrow(proof) {
    proof.state.enter('three-way tables');
    try {
      await tightenBound(await proof.openPairs(), Math.min(proof.workLeft, LAST_BOUND_WORK));
    } catch (error) {
      if (!(error instanceof OutOfTableMemory)) throw error;
      proof.state.memoryLimited = true;
    }
    return 'final';
  },
};
