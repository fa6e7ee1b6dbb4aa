// The steps of a proof that look for a better alignment, and leave the bound alone.
import { fitsLattice } from '../lattice/packing.js';
import { refineLayout } from '../refine/refine.js';
import { SETTLING_WORK } from './effort.js';
import type { Method } from './proof.js';
import { LAST_BOUND_WORK } from './unshifted.js';

/** A quick proof is given an alignment that was not made for its score. */
export const IMPROVE_BRIEFLY: Method = {
  appliesTo: (proof) => proof.effort === 'quick' && proof.fitsTables() && fitsLattice(proof.state.objective),

  async narrow({ state, search: { signal } }) {
    state.offer(await refineLayout(state.objective, state.layout, { signal }));
    return 'go on';
  },
};

/** Where no search will find the optimum, realigning random parts of the family comes closer to it. */
export const IMPROVE_AT_LENGTH: Method = {
  appliesTo: ({ effort }) => effort !== 'quick',

  async narrow({ state, search: { signal }, workLeft, awaitsTriples }) {
    const extraWork = Math.min(workLeft, SETTLING_WORK - (awaitsTriples ? LAST_BOUND_WORK : 0));
    state.enter('refinement');
    state.offer(await refineLayout(state.objective, state.layout, { signal, extraWork }));
    return 'go on';
  },
};
