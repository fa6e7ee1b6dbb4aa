import { layoutOfRows } from './layout.js';
import { withEqualRows } from './progressive/equal-rows.js';
import { findIncumbent, refineLayout } from './progressive/incumbent.js';
import type { Outcome, Run } from './run.js';
import { MAX_CLUSTERS } from './tree/similarity.js';

/** For a user who names a score, and wants the most of it. */
export async function alignByScore(run: Run): Promise<Outcome> {
  const { options, signal, sequences } = run;
  const { objective, description: scoring, sample } = await run.scoring();
  const incumbent =
    options.incumbent && run.inFixedOrder(layoutOfRows(options.incumbent.map(({ letters }) => letters)));
  if (sample) {
    // Most rows count for nothing in this score, so it cannot guide the alignment.
    const layout = incumbent ?? (await run.alignByModel());
    const state = run.startProof(objective, { ...layout, columns: sample.map((row) => layout.columns[row]) });
    await run.prove(state, 'none');
    return { layout, score: state.score, bound: state.bound, scoring, alignedBy: 'model', state };
  }

  // The model stands in for the score's own first alignment where that is too slow, or is cut short.
  const isSmall = sequences.length <= MAX_CLUSTERS && options.tree === undefined;
  const found =
    (isSmall ? await findIncumbent(objective, { signal: run.earlySignal }) : undefined) ??
    (await refineLayout(objective, await run.alignByModel(), { signal }));
  const state = run.startProof(objective, incumbent ?? found);
  if (incumbent) state.offer(found);
  await run.prove(state, options.prove ? 'unlimited' : 'capped');

  const layout = state.layout === incumbent ? incumbent : withEqualRows(objective, sequences, state.layout);
  if (layout !== state.layout) state.offer(layout);
  return { layout, score: state.score, bound: state.bound, scoring, alignedBy: 'score', state };
}
