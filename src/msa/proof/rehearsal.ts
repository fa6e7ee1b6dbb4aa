// The first rounds of shifting, in a narrow part of the tables. They bound nothing, since better alignments may lie
// outside that part. But any shifts are valid, and these cost a tenth and serve the whole tables nearly as well.
import { RECORD_BYTES_PER_BLOCK, RECORD_WORK_PER_BLOCK, wholeOf } from '../bounds/record.js';
import { roundWork, unitOf } from '../bounds/sweep.js';
import { findOptimaAndTrim } from '../bounds/trim.js';
import type { Triples } from '../bounds/triples.js';
import { fitsLattice } from '../lattice/packing.js';
import { dearestEdge } from '../scoring/costs.js';
import { allowanceOf, type TableProof } from './proof.js';
import { sweepAndRound } from './rounding.js';
import { searchIn } from './searcher.js';

// The numbers below decide only how long a proof takes. Their measure is Reference 1 and Mycoplasma's orthogroups.

/** A round of less work is over before a rehearsal has paid for itself. */
const LEAST_ROUND_WORK = 5e7;
/** Of the allowance. With half of this, the bound falls far back when the tables widen. */
const NARROW_SHARE = 0.25;
/** Close sequences have narrow tables already, and keep more than this share of their blocks. */
const MAX_BLOCK_SHARE = 0.4;
const ROUNDS = 2;
/** A quick proof gives up if the first round leaves a gap of so many dearest edges for each pair, */
const HOPELESS_EDGES_PER_PAIR = 0.45;
/** and its last sweep left more than this share of the gap before it. */
const STALLED = 0.85;
/** Pays for a beam about a dozen nodes wide. */
const BEAM_WORK_PER_LETTER = 2e4;
/** The most that the beam and its tables may take of a round. */
const BEAM_SHARE = 0.05;

/** Where alignments tie, a sweep's favourites mix them up, and only a search tells them apart. */
async function searchNarrowTables(proof: TableProof, triples: Triples, allowedWork: number): Promise<void> {
  const { pairs } = proof;
  const work = BEAM_WORK_PER_LETTER * Math.max(...pairs.objective.lengths);
  if (!fitsLattice(pairs.objective) || work + triples.blockCount * RECORD_WORK_PER_BLOCK > allowedWork)
    return;
  if (triples.blockCount * RECORD_BYTES_PER_BLOCK > pairs.memory.freeBytes / 2) return;
  await searchIn(proof, triples, wholeOf(triples), (searcher) => searcher.beam(work));
}

async function sweepNarrowTables(
  proof: TableProof,
  triples: Triples,
): Promise<'closed' | 'open' | 'hopeless'> {
  const { state, pairs } = proof;
  const count = pairs.objective.lengths.length;
  const hopelessGap = HOPELESS_EDGES_PER_PAIR * dearestEdge(pairs.objective) * pairs.all.length;
  const sparedWork = proof.workLeft / 2;
  let lastGap = Infinity;
  for (let sweeps = 1; sweeps <= ROUNDS * count && proof.workLeft >= sparedWork; sweeps++) {
    const bounds = { upperBound: state.upperBound, raiseLowerBound() {} };
    await sweepAndRound(proof, triples, (sweeps - 1) % count, bounds);
    const gap = state.upperBound - triples.optimaOf(triples.all) / unitOf(triples);
    if (gap < 1 || state.proven) return 'closed';
    const isStuck = gap >= hopelessGap && gap > STALLED * lastGap;
    if (proof.effort === 'quick' && sweeps === count && isStuck) return 'hopeless';
    lastGap = gap;
  }
  return 'open';
}

/** Takes tables that are just filled. If it says to go on, they lack no better alignment and their optima are true. */
export async function rehearse(proof: TableProof, triples: Triples): Promise<'go on' | 'final'> {
  const { state, search } = proof;
  const isForced = search.tuning?.alwaysRehearses;
  const wholeRound = roundWork(triples);
  if (!isForced && wholeRound < LEAST_ROUND_WORK) return 'go on';
  await triples.relist(Math.ceil(NARROW_SHARE * triples.allowance));
  if (isForced || roundWork(triples) <= MAX_BLOCK_SHARE * wholeRound) {
    const gap = await sweepNarrowTables(proof, triples);
    if (gap === 'open')
      await searchNarrowTables(proof, triples, isForced ? Infinity : BEAM_SHARE * wholeRound);
    if (gap === 'hopeless' || state.proven) return 'final';
  }
  await triples.relist(allowanceOf(proof));
  await findOptimaAndTrim(triples, state.upperBound);
  state.raiseLowerBound(Math.ceil(triples.optimaOf(triples.all) / unitOf(triples)));
  return 'go on';
}
