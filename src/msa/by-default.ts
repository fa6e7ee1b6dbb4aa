import { tearsSureStretch } from './model/sure-stretches.js';
import { withEqualRows } from './progressive/equal-rows.js';
import type { Outcome, Run } from './run.js';

/** For a user who names no score, and wants a right alignment soon. */
export async function alignByDefault(run: Run): Promise<Outcome> {
  const { objective, description: scoring } = await run.scoring();
  const layout = await run.alignByModel();
  const state = run.startProof(objective, layout);
  const { score } = state;
  await run.prove(state, run.options.modelOnly ? 'none' : 'quick');

  // An alignment under the matrix has nothing to recommend it but a proof.
  if (state.proven) {
    const optimum = withEqualRows(objective, run.sequences, state.layout);
    if (optimum === layout || !(await tearsSureStretch(run.type, run.sequences, layout, optimum))) {
      return { layout: optimum, score: state.score, bound: state.bound, scoring, alignedBy: 'score', state };
    }
  }
  return { layout, score, bound: state.bound, scoring, alignedBy: 'model', state };
}
