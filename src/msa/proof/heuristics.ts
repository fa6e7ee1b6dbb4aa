// The three ways to close the gap. Each falls back on the next when its tables cannot be had.
import { OutOfTableMemory } from '../bounds/kernels.js';
import { record, RECORD_WORK_PER_BLOCK, wholeOf } from '../bounds/record.js';
import { roundWork } from '../bounds/sweep.js';
import { allTriples, disjointTriples, pairDisjointTriples } from '../bounds/triples.js';
import { strayCost } from '../scoring/costs.js';
import { fitsLattice } from '../lattice/packing.js';
import type { HeuristicName } from './heuristic-names.js';
import { type Proof, startThreadsFor, workLeft } from './proof.js';
import { Searcher } from './searcher.js';
import { planTriples, resumeShifting, startShifting } from './shifting.js';
import { planUnshifted, settleForBound } from './unshifted.js';

/** A better first alignment makes every table smaller, so this share of a round goes into looking for one. */
const OPENING_SHARE = 0.03;
const MAX_OPENING_WORK = 1e9;
/** Less is gone before the compiler has warmed to the search, and the kernels need no warming. */
const LEAST_OPENING_WORK = 1e7;
const BEAM_WORK = 3e7;
/** A round that is guessed to take this many times the work left is not worth counting exactly. */
const HOPELESS = 3;
/** A whole proof takes about this many times its first round, for each sequence past the second. */
const FIRST_ROUNDS_PER_SEQUENCE = 0.45;

/** Calls `use` with a searcher on the pair tables, and then frees them. */
function withPairs<T>(proof: Proof, use: (searcher: Searcher) => Promise<T>): Promise<T> {
  const { pairs, state } = proof;
  return pairs.memory.scoped(async () => {
    const tables = pairs.lattice({ pairs: await pairs.fill(), triples: [], scale: 1, unit: 1 });
    state.raiseLowerBound(pairs.lowerBound);
    return use(new Searcher(proof, tables));
  });
}

async function searchToTheEnd(proof: Proof, searcher: Searcher): Promise<void> {
  proof.state.enter('search');
  await searcher.beamAndRefine(BEAM_WORK);
  await searcher.search(workLeft(proof));
}

function byPairs(proof: Proof): Promise<void> {
  return withPairs(proof, (searcher) => searchToTheEnd(proof, searcher));
}

function fallBackOnPairs(proof: Proof, reason: string): Promise<void> {
  proof.state.warn(`the bound uses pairs in place of three-way tables, since ${reason}`);
  return byPairs(proof);
}

async function byOneTriple(proof: Proof): Promise<void> {
  const { state, pairs } = proof;
  await withPairs(proof, async (searcher) => {
    await searcher.beamAndRefine(BEAM_WORK);
    await pairs.measureSlack();
  });
  if (state.proven) return;
  state.enter('three-way tables');
  const members = disjointTriples(pairs.objective.lengths.length);
  const triples = await planUnshifted(proof, members);
  if (!triples) return fallBackOnPairs(proof, 'their costs would overflow');
  if (triples.blockCount * RECORD_WORK_PER_BLOCK > workLeft(proof)) {
    return fallBackOnPairs(proof, 'they would take more than the effort allows; add --prove');
  }
  await triples.fill();
  const outside = pairs.all.filter(
    (pair) => !members.some((triple) => pair.members.every((i) => triple.includes(i))),
  );
  const factors = { triples: await record(triples, wholeOf(triples)), pairs: await pairs.fill(outside) };
  await searchToTheEnd(proof, new Searcher(proof, pairs.lattice({ ...factors, scale: 1, unit: 1 })));
}

/** Looks for a better first alignment, and returns about what a round of shifting would take before that. */
async function prepareShifting(proof: Proof, searcher: Searcher): Promise<number> {
  const { state, pairs } = proof;
  if (state.proven) return 0;
  await pairs.measureSlack();
  const count = pairs.objective.lengths.length;
  const sample = await planUnshifted(proof, pairDisjointTriples(count));
  const expected = sample ? (roundWork(sample) * allTriples(count).length) / sample.all.length : 0;
  if (proof.effort === 'quick' && expected > HOPELESS * affordableRound(proof)) return expected;
  startThreadsFor(proof, expected);
  const work = Math.min(OPENING_SHARE * Math.min(expected, workLeft(proof)), MAX_OPENING_WORK);
  if (work >= LEAST_OPENING_WORK && fitsLattice(pairs.objective)) {
    state.enter('search');
    await searcher.beamAndRefine(work);
    // Pair tables settle a family only if the gap is a few columns' worth.
    if (state.gap <= strayCost(pairs.objective)) await searcher.search(work);
  }
  return expected;
}

/** The most that a first round may take. A quick proof must also have room for the rounds after it. */
function affordableRound(proof: Proof): number {
  const otherSequences = proof.pairs.objective.lengths.length - 2;
  return workLeft(proof) / (proof.effort === 'quick' ? FIRST_ROUNDS_PER_SEQUENCE * otherSequences : 1);
}

/** The weaker heuristics need a long search. */
const fallsBack = ({ effort, state }: Proof): boolean => effort !== 'quick' && fitsLattice(state.objective);

async function giveUp(proof: Proof): Promise<void> {
  if (proof.effort !== 'quick') await settleForBound(proof);
}

async function byShifting(proof: Proof): Promise<void> {
  const { state, pairs } = proof;
  const checkpoint = proof.checkpoints?.load();
  if (checkpoint) {
    startThreadsFor(proof, Infinity);
    await withPairs(proof, () => pairs.measureSlack());
    return resumeShifting(proof, checkpoint);
  }
  const expected = await withPairs(proof, (searcher) => prepareShifting(proof, searcher));
  if (state.proven) return;
  if (expected > HOPELESS * affordableRound(proof)) return giveUp(proof);
  state.enter('three-way tables');
  const triples = await planTriples(proof);
  if (!triples) return fallsBack(proof) ? byOneTriple(proof) : undefined;
  return roundWork(triples) <= affordableRound(proof) ? startShifting(proof, triples) : giveUp(proof);
}

const byPairsForRoom = (proof: Proof): Promise<void> => fallBackOnPairs(proof, 'they do not fit in memory');

const FALLBACKS: Record<HeuristicName, ((proof: Proof) => Promise<void>)[]> = {
  shifted: [byShifting, byOneTriple, byPairsForRoom],
  'one-triple': [byOneTriple, byPairsForRoom],
  pairs: [byPairs],
};

export async function closeGap(proof: Proof, heuristic: HeuristicName): Promise<void> {
  const { state, pairs } = proof;
  for (const method of FALLBACKS[pairs.objective.lengths.length < 3 ? 'pairs' : heuristic]) {
    try {
      return await pairs.memory.scoped(() => method(proof));
    } catch (error) {
      if (!(error instanceof OutOfTableMemory)) throw error;
      state.memoryLimited = true;
      state.report();
      if (!fallsBack(proof)) return;
    }
  }
}
