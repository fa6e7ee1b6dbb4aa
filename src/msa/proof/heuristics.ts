// The three ways to close the gap. Each falls back on the next when its tables cannot be had.
import { OutOfTableMemory } from '../bounds/kernels.js';
import { record, RECORD_WORK_PER_BLOCK, wholeOf } from '../bounds/record.js';
import { roundWork } from '../bounds/sweep.js';
import { allTriples, disjointTriples, pairDisjointTriples } from '../bounds/triples.js';
import { strayCost } from '../scoring/costs.js';
import { fitsLattice } from '../lattice/packing.js';
import type { HeuristicName } from './heuristic-names.js';
import { type Proof, recruitFor, workLeft } from './proof.js';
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
function withPairs<T>(run: Proof, use: (searcher: Searcher) => Promise<T>): Promise<T> {
  const { pairs, state } = run;
  return pairs.memory.scoped(async () => {
    const tables = pairs.lattice({ pairs: await pairs.fill(), triples: [], scale: 1, unit: 1 });
    state.raiseLowerBound(pairs.lowerBound);
    return use(new Searcher(run, tables));
  });
}

async function searchToTheEnd(run: Proof, searcher: Searcher): Promise<void> {
  run.state.enter('search');
  await searcher.beamAndRefine(BEAM_WORK);
  await searcher.search(workLeft(run));
}

function byPairs(run: Proof): Promise<void> {
  return withPairs(run, (searcher) => searchToTheEnd(run, searcher));
}

function fallBackOnPairs(run: Proof, reason: string): Promise<void> {
  run.state.warn(`the bound uses pairs in place of three-way tables, since ${reason}`);
  return byPairs(run);
}

async function byOneTriple(run: Proof): Promise<void> {
  const { state, pairs } = run;
  await withPairs(run, async (searcher) => {
    await searcher.beamAndRefine(BEAM_WORK);
    await pairs.measureSlack();
  });
  if (state.proven) return;
  state.enter('three-way tables');
  const members = disjointTriples(pairs.objective.lengths.length);
  const triples = await planUnshifted(run, members);
  if (!triples) return fallBackOnPairs(run, 'their costs would overflow');
  if (triples.blockCount * RECORD_WORK_PER_BLOCK > workLeft(run)) {
    return fallBackOnPairs(run, 'they would take more than the effort allows; add --prove');
  }
  await triples.fill();
  const outside = pairs.all.filter(
    (pair) => !members.some((triple) => pair.members.every((i) => triple.includes(i))),
  );
  const factors = { triples: await record(triples, wholeOf(triples)), pairs: await pairs.fill(outside) };
  await searchToTheEnd(run, new Searcher(run, pairs.lattice({ ...factors, scale: 1, unit: 1 })));
}

/** Looks for a better first alignment, and returns about what a round of shifting would take before that. */
async function prepareShifting(run: Proof, searcher: Searcher): Promise<number> {
  const { state, pairs } = run;
  if (state.proven) return 0;
  await pairs.measureSlack();
  const count = pairs.objective.lengths.length;
  const sample = await planUnshifted(run, pairDisjointTriples(count));
  const expected = sample ? (roundWork(sample) * allTriples(count).length) / sample.all.length : 0;
  if (run.effort === 'quick' && expected > HOPELESS * affordableRound(run)) return expected;
  recruitFor(run, expected);
  const work = Math.min(OPENING_SHARE * Math.min(expected, workLeft(run)), MAX_OPENING_WORK);
  if (work >= LEAST_OPENING_WORK && fitsLattice(pairs.objective)) {
    state.enter('search');
    await searcher.beamAndRefine(work);
    // Pair tables settle a family only if the gap is a few columns' worth.
    if (state.gap <= strayCost(pairs.objective)) await searcher.search(work);
  }
  return expected;
}

/** The most that a first round may take. A quick proof must also have room for the rounds after it. */
function affordableRound(run: Proof): number {
  const otherSequences = run.pairs.objective.lengths.length - 2;
  return workLeft(run) / (run.effort === 'quick' ? FIRST_ROUNDS_PER_SEQUENCE * otherSequences : 1);
}

/** The weaker heuristics need a long search. */
const fallsBack = ({ effort, state }: Proof): boolean => effort !== 'quick' && fitsLattice(state.objective);

async function giveUp(run: Proof): Promise<void> {
  if (run.effort !== 'quick') await settleForBound(run);
}

async function byShifting(run: Proof): Promise<void> {
  const { state, pairs } = run;
  const checkpoint = run.checkpoints?.load();
  if (checkpoint) {
    recruitFor(run, Infinity);
    await withPairs(run, () => pairs.measureSlack());
    return resumeShifting(run, checkpoint);
  }
  const expected = await withPairs(run, (searcher) => prepareShifting(run, searcher));
  if (state.proven) return;
  if (expected > HOPELESS * affordableRound(run)) return giveUp(run);
  state.enter('three-way tables');
  const triples = await planTriples(run);
  if (!triples) return fallsBack(run) ? byOneTriple(run) : undefined;
  return roundWork(triples) <= affordableRound(run) ? startShifting(run, triples) : giveUp(run);
}

const byPairsForRoom = (run: Proof): Promise<void> => fallBackOnPairs(run, 'they do not fit in memory');

const FALLBACKS: Record<HeuristicName, ((run: Proof) => Promise<void>)[]> = {
  shifted: [byShifting, byOneTriple, byPairsForRoom],
  'one-triple': [byOneTriple, byPairsForRoom],
  pairs: [byPairs],
};

export async function closeGap(run: Proof, heuristic: HeuristicName): Promise<void> {
  const { state, pairs } = run;
  for (const method of FALLBACKS[pairs.objective.lengths.length < 3 ? 'pairs' : heuristic]) {
    try {
      return await pairs.memory.scoped(() => method(run));
    } catch (error) {
      if (!(error instanceof OutOfTableMemory)) throw error;
      state.memoryLimited = true;
      state.report();
      if (!fallsBack(run)) return;
    }
  }
}
