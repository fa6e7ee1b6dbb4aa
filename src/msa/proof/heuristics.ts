// The three heuristics whose tables close the gap. Each falls back on the next when its tables cannot be had.
import { OutOfTableMemory } from '../bounds/kernels.js';
import { record, RECORD_WORK_PER_BLOCK, wholeOf } from '../bounds/record.js';
import { roundWork } from '../bounds/sweep.js';
import { allTriples, disjointTriples, pairDisjointTriples } from '../bounds/triples.js';
import { dearestEdge, strayCost } from '../scoring/costs.js';
import { fitsLattice } from '../lattice/packing.js';
import { findIncumbent } from '../progressive/incumbent.js';
import { suitsCuts } from './branch-and-cut.js';
import { MANY_SEQUENCES, pairCells } from './effort.js';
import type { HeuristicName } from './heuristic-names.js';
import type { Method, Proof, TableProof } from './proof.js';
import { Searcher } from './searcher.js';
import { planTriples, resumeShifting, startShifting } from './shifting.js';
import { planUnshifted } from './unshifted.js';

// The numbers below decide only how long a proof takes. Unless one says otherwise, their measure is Reference 1.

/** Before a round of less work, the rehearsal finds a better first alignment at less cost than a beam. */
const DEAR_ROUND_WORK = 3e9;
/** A better first alignment makes every table smaller, so this share of a dear round goes into looking for one. */
const OPENING_SHARE = 0.03;
const MAX_OPENING_WORK = 1e9;
/** Less is gone before the compiler has warmed to the search, and the kernels need no warming. */
const LEAST_OPENING_WORK = 1e7;
/** For the one beam before a search under a weaker heuristic: a few hundredths of a second. */
const BEAM_WORK = 3e7;
/** A round that is guessed to take this many times the work left is not worth counting exactly. */
const HOPELESS = 3;
/** A whole proof takes about this many times its first round, for each sequence past the second. */
const FIRST_ROUNDS_PER_SEQUENCE = 0.45;
/** Before a cheaper round, a second first alignment costs more than it saves on Mycoplasma's orthogroups. */
const SECOND_START_WORK_PER_PAIR_CELL = 600;
/** It has made a round at most so many times cheaper there. */
const SECOND_START_SAVING = 5;
/** A guess at a whole proof, before any table is filled. It only decides when threads start. */
const WORK_PER_PAIR_CELL = 150;
/** Sweeps alone are tried on a gap of up to this share of the dearest edge, for each pair. */
const CLOSE_EDGES_PER_PAIR = 0.25;

/** Calls `use` with a searcher on the pair tables, and then frees them. */
function withPairs<T>(proof: TableProof, use: (searcher: Searcher) => Promise<T>): Promise<T> {
  const { pairs, state } = proof;
  return pairs.memory.scoped(async () => {
    const tables = pairs.lattice({ pairs: await pairs.fill(), triples: [], scale: 1, unit: 1 });
    state.raiseLowerBound(pairs.lowerBound);
    proof.hasPairBound = true;
    return use(new Searcher(proof, tables));
  });
}

async function searchToTheEnd(proof: TableProof, searcher: Searcher): Promise<void> {
  proof.state.enter('search');
  await searcher.beamAndRefine(BEAM_WORK);
  await searcher.search(proof.workLeft);
}

function byPairs(proof: TableProof): Promise<void> {
  return withPairs(proof, (searcher) => searchToTheEnd(proof, searcher));
}

function fallBackOnPairs(proof: TableProof, reason: string): Promise<void> {
  proof.state.warn(`the bound uses pairs in place of three-way tables, since ${reason}`);
  return byPairs(proof);
}

async function byOneTriple(proof: TableProof): Promise<void> {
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
  if (triples.blockCount * RECORD_WORK_PER_BLOCK > proof.workLeft) {
    return fallBackOnPairs(proof, 'they would take more than the effort allows; add --prove');
  }
  await triples.fill();
  const outside = pairs.all.filter(
    (pair) => !members.some((triple) => pair.members.every((i) => triple.includes(i))),
  );
  const factors = { triples: await record(triples, wholeOf(triples)), pairs: await pairs.fill(outside) };
  await searchToTheEnd(proof, new Searcher(proof, pairs.lattice({ ...factors, scale: 1, unit: 1 })));
}

/** About what a round of shifting would take, by a sample of the triples. */
async function guessRoundWork(proof: TableProof): Promise<number> {
  const count = proof.pairs.objective.lengths.length;
  const sample = await planUnshifted(proof, pairDisjointTriples(count));
  return sample ? (roundWork(sample) * allTriples(count).length) / sample.all.length : 0;
}

/**
 * A quick proof starts from an alignment that was not made for its score. Where the tables would be dear, it tries one
 * that was. Returns the work of a round then, which is infinite if the caller has no use for alignments like it.
 */
async function guessQuickRoundWork(proof: TableProof): Promise<number> {
  const { state, search, options } = proof;
  const { objective, upperBound } = state;
  const expected = await guessRoundWork(proof);
  if (expected < SECOND_START_WORK_PER_PAIR_CELL * pairCells(objective.lengths)) return expected;
  if (expected > SECOND_START_SAVING * HOPELESS * affordableRound(proof)) return expected;
  if (objective.lengths.length < MANY_SEQUENCES)
    state.offer((await findIncumbent(objective, { signal: search.signal })) ?? state.layout);
  if (await options.isUseless?.(state.layout)) return Infinity;
  return state.upperBound < upperBound ? guessRoundWork(proof) : expected;
}

/** Looks for a better first alignment, and returns about what a round of shifting would take before that. */
async function prepareShifting(proof: TableProof, searcher: Searcher): Promise<number> {
  const { state, pairs } = proof;
  if (state.proven) return 0;
  await pairs.measureSlack();
  const isQuick = proof.effort === 'quick';
  const expected = await (isQuick ? guessQuickRoundWork : guessRoundWork)(proof);
  if (isQuick && expected > HOPELESS * affordableRound(proof)) return expected;
  proof.startThreadsFor(expected);
  const work = Math.min(OPENING_SHARE * Math.min(expected, proof.workLeft), MAX_OPENING_WORK);
  const isDear = !isQuick && expected > Math.min(DEAR_ROUND_WORK, affordableRound(proof));
  if (isDear && work >= LEAST_OPENING_WORK && fitsLattice(pairs.objective)) {
    state.enter('search');
    await searcher.beamAndRefine(work);
    // Pair tables settle a family only if the gap is a few columns' worth.
    if (state.gap <= strayCost(pairs.objective)) await searcher.search(work);
  }
  return expected;
}

/** The most that a first round may take. A quick proof must also have room for the rounds after it. */
function affordableRound(proof: TableProof): number {
  const otherSequences = proof.pairs.objective.lengths.length - 2;
  return proof.workLeft / (proof.effort === 'quick' ? FIRST_ROUNDS_PER_SEQUENCE * otherSequences : 1);
}

/** The weaker heuristics need a long search. */
const fallsBack = ({ effort, state }: TableProof): boolean =>
  effort !== 'quick' && fitsLattice(state.objective);

async function byShifting(proof: TableProof): Promise<void> {
  const { state, pairs } = proof;
  const checkpoint = proof.checkpoints?.load();
  if (checkpoint) {
    proof.startThreadsFor(Infinity);
    await withPairs(proof, () => pairs.measureSlack());
    return resumeShifting(proof, checkpoint);
  }
  const expected = await withPairs(proof, (searcher) => prepareShifting(proof, searcher));
  if (state.proven) return;
  proof.awaitsTriples = expected > HOPELESS * affordableRound(proof);
  if (proof.awaitsTriples) return;
  state.enter('three-way tables');
  const triples = await planTriples(proof);
  if (!triples) return fallsBack(proof) ? byOneTriple(proof) : undefined;
  proof.awaitsTriples = roundWork(triples) > affordableRound(proof);
  if (!proof.awaitsTriples) await startShifting(proof, triples);
}

const byPairsForRoom = (proof: TableProof): Promise<void> =>
  fallBackOnPairs(proof, 'they do not fit in memory');

const FALLBACKS: Record<HeuristicName, ((proof: TableProof) => Promise<void>)[]> = {
  shifted: [byShifting, byOneTriple, byPairsForRoom],
  'one-triple': [byOneTriple, byPairsForRoom],
  pairs: [byPairs],
};

async function closeGap(proof: TableProof): Promise<void> {
  const { state, pairs, heuristic } = proof;
  for (const byHeuristic of FALLBACKS[pairs.objective.lengths.length < 3 ? 'pairs' : heuristic]) {
    try {
      return await pairs.memory.scoped(() => byHeuristic(proof));
    } catch (error) {
      if (!(error instanceof OutOfTableMemory)) throw error;
      state.memoryLimited = true;
      state.report();
      if (!fallsBack(proof)) return;
    }
  }
}

async function narrowByTables(proof: Proof): ReturnType<Method['narrow']> {
  const { state, work } = proof;
  state.enter('pair tables');
  state.evidence?.useTables(state.objective.lengths.length);
  const withTables = await proof.openPairs();
  proof.startThreadsFor(Math.min(work, pairCells(state.objective.lengths) * WORK_PER_PAIR_CELL));
  await withTables.pairs.writeMatchCosts();
  await closeGap(withTables);
  return proof.awaitsTriples ? 'go on' : 'final';
}

/** Tables that guide a search of the lattice. */
export const BY_TABLES: Method = {
  appliesTo: (proof) => fitsLattice(proof.state.objective) && proof.fitsTables(Infinity),

  async narrow(proof) {
    if (proof.fitsTables()) return narrowByTables(proof);
    proof.state.memoryLimited = true;
    return 'go on';
  },
};

/** Too many sequences for a search are proven only if the bound rises to the alignment, so the two must be close. */
export const BY_SWEEPS_ALONE: Method = {
  appliesTo(proof) {
    const { objective, gap } = proof.state;
    const count = objective.lengths.length;
    const isClose = (2 * gap) / (count * (count - 1)) <= CLOSE_EDGES_PER_PAIR * dearestEdge(objective);
    const isWanted = proof.effort !== 'quick' && proof.heuristic === 'shifted' && !suitsCuts(proof);
    return isWanted && isClose && !fitsLattice(objective) && proof.fitsTables();
  },

  narrow: narrowByTables,
};
