import { Interrupted } from '../../runtime/meter.js';
import { BY_CUTS } from './branch-and-cut.js';
import { BOUND_BY_PAIRS, BY_BANDED_PAIR } from './by-pairs.js';
import { BY_SWEEPS_ALONE, BY_TABLES } from './heuristics.js';
import { IMPROVE_AT_LENGTH, IMPROVE_BRIEFLY } from './improving.js';
import { inPieces } from './pieces.js';
import { type Method, Proof, type ProofOptions } from './proof.js';
import type { ProofState } from './state.js';
import { BOUND_BY_TRIPLES } from './unshifted.js';

/** Tried in this order, until the gap is closed or one of them is final. */
const METHODS: readonly Method[] = [
  BY_BANDED_PAIR,
  IMPROVE_BRIEFLY,
  inPieces(prove),
  BY_CUTS,
  BY_TABLES,
  // No search is in reach from here on, so these bring the bound and the alignment as close as they cheaply can.
  BOUND_BY_PAIRS,
  IMPROVE_AT_LENGTH,
  BY_SWEEPS_ALONE,
  BOUND_BY_TRIPLES,
];

async function narrowGap(proof: Proof): Promise<void> {
  for (const method of METHODS) {
    proof.meter.stopIfAborted();
    if (proof.state.proven) return;
    if (method.appliesTo(proof) && (await method.narrow(proof)) === 'final') break;
  }
  proof.meter.stopIfAborted();
}

/** Narrows the state's gap until it is closed, the work is spent or the signal fires. */
export async function prove(state: ProofState, options: ProofOptions): Promise<void> {
  const proof = new Proof(state, options);
  let isFinished = false;
  try {
    await narrowGap(proof);
    isFinished = true;
    state.advanceTo(1);
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  } finally {
    await proof.close({ isFinished });
  }
}
