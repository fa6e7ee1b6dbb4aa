import { layoutOfRows, type Layout } from './layout.js';
import { needsEvidence } from './options.js';
import { Evidence } from './proof/evidence.js';
import { withEqualRows } from './refine/equal-rows.js';
import { findIncumbent } from './progressive/incumbent.js';
import { refineLayout } from './refine/refine.js';
import type { Outcome, Run } from './run.js';
import type { Objective } from './scoring/objective.js';
import { MAX_COMPARED } from './tree/similarity.js';

/** Merging so many letters under a score takes about ten seconds. */
const MAX_MERGED_LETTERS = 1e6;

/** The model stands in for the score's own first alignment where that is too slow, or is cut short. */
async function firstAlignment(run: Run, objective: Objective): Promise<Layout> {
  const { options, signal, earlySignal } = run;
  const { onShare } = options;
  const { lengths } = objective;
  const isFree = options.tree === undefined;
  if (isFree && lengths.length <= MAX_COMPARED) {
    const found = await findIncumbent(objective, { signal: earlySignal, onShare });
    return found ?? refineLayout(objective, await run.alignByModel(), { signal, onShare });
  }
  const draft = await run.alignByModel();
  const isMerged = isFree && lengths.reduce((sum, length) => sum + length) <= MAX_MERGED_LETTERS;
  return isMerged
    ? ((await findIncumbent(objective, { signal, onShare, draft })) ?? draft)
    : refineLayout(objective, draft, { signal, onShare });
}

/** For a user who names a score, and wants the most of it. */
export async function alignByScore(run: Run): Promise<Outcome> {
  const { options, sequences } = run;
  const { objective, description: scoring, sample, warning } = await run.scoring();
  if (warning) options.onWarning?.(warning);
  const incumbent =
    options.incumbent && run.inFixedOrder(layoutOfRows(options.incumbent.map(({ letters }) => letters)));
  if (sample) {
    // Most rows count for nothing in this score, so it cannot guide the alignment.
    const layout = incumbent ?? (await run.alignByModel());
    const state = run.startProof(objective, { ...layout, columns: sample.map((row) => layout.columns[row]) });
    return {
      layout,
      score: state.score,
      bound: state.bound,
      scoring,
      sampleSize: sample.length,
      alignedBy: 'model',
      state,
    };
  }

  const found = await firstAlignment(run, objective);
  const state = run.startProof(objective, incumbent ?? found);
  if (needsEvidence(options)) state.evidence = new Evidence();
  if (incumbent) state.offer(found);
  await run.prove(state, options.prove ? 'unlimited' : 'capped');

  const layout = state.layout === incumbent ? incumbent : withEqualRows(objective, sequences, state.layout);
  if (layout !== state.layout) state.offer(layout);
  return { layout, score: state.score, bound: state.bound, scoring, alignedBy: 'score', state };
}
