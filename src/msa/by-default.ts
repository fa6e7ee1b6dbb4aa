import { breaksMoreFrames } from './frames/broken-frames.js';
import type { Layout } from './layout.js';
import { tearsSureStretch } from './model/sure-stretches.js';
import { withEqualRows } from './refine/equal-rows.js';
import { isWorthAQuickProof } from './proof/effort.js';
import type { Outcome, Run } from './run.js';
import { compareLayouts } from './scoring/compare.js';

/** Only where rows have gaps of this share of their length is a matrix likely to tear proteins apart. */
const GAPPY = 0.25;
/** An optimum that lacks more of the model's pairs of letters is worth a word to the user. */
const NOTABLE_DIFFERENCE = 0.1;

/** Whether an alignment under the matrix is plainly worse than the model's. */
async function isPlainlyWorse({ type, sequences }: Run, byModel: Layout, byMatrix: Layout): Promise<boolean> {
  if (byMatrix === byModel) return false;
  if (type === 'dna' && breaksMoreFrames(sequences, byMatrix, byModel)) return true;
  return tearsSureStretch(type, sequences, byModel, byMatrix);
}

/** For a user who names no score, and wants a right alignment soon. */
export async function alignByDefault(run: Run): Promise<Outcome> {
  const { objective, description: scoring } = await run.scoring();
  const layout = await run.alignByModel();
  const state = run.startProof(objective, layout);
  const { score } = state;
  if (run.options.proof !== false && isWorthAQuickProof(objective.lengths)) {
    const isAtRisk = run.type === 'dna' || layout.width >= (1 + GAPPY) * Math.min(...objective.lengths);
    await run.prove(state, 'quick', isAtRisk ? (best) => isPlainlyWorse(run, layout, best) : undefined);
  }

  // An alignment under the matrix has nothing to recommend it but a proof.
  if (state.proven) {
    const optimum = withEqualRows(objective, run.sequences, state.layout);
    if (!(await isPlainlyWorse(run, layout, optimum))) {
      const difference = 1 - compareLayouts(optimum, layout).sp;
      return {
        layout: optimum,
        score: state.score,
        bound: state.bound,
        scoring,
        alignedBy: 'score',
        state,
        ...(difference > NOTABLE_DIFFERENCE && { differenceFromModel: Number(difference.toFixed(2)) }),
      };
    }
  }
  return { layout, score, bound: state.bound, scoring, alignedBy: 'model', state };
}
