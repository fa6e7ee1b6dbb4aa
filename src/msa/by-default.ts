import { breaksMoreFrames } from './frames/broken-frames.js';
import type { Layout } from './layout.js';
import { tearsSureStretch } from './model/sure-stretches.js';
import { withEqualRows } from './refine/equal-rows.js';
import { findIncumbent } from './progressive/incumbent.js';
import { isWorthAQuickProof } from './proof/effort.js';
import type { Outcome, Run } from './run.js';
import { profilePoints } from './scoring/column-scores.js';
import { compareLayouts } from './scoring/compare.js';
import type { Objective } from './scoring/objective.js';

/** Only where rows have gaps of this share of their length is a matrix likely to tear them apart. */
const GAPPY = 0.25;
/** An optimum that lacks more of the model's pairs of letters is worth a word to the user. */
const NOTABLE_DIFFERENCE = 0.1;

/** Whether an alignment under the matrix is plainly worse than the model's. */
async function isPlainlyWorse({ type, sequences }: Run, byModel: Layout, byMatrix: Layout): Promise<boolean> {
  if (byMatrix === byModel) return false;
  if (type === 'dna' && breaksMoreFrames(sequences, byMatrix, byModel)) return true;
  return tearsSureStretch(type, sequences, byModel, byMatrix);
}

/** Not if it cannot come soon, or if the matrix's first alignment already shows that it would be of no use. */
async function isProofWanted(run: Run, objective: Objective, byModel: Layout): Promise<boolean> {
  const { options, signal, type, sequences } = run;
  if (options.proof === false || !isWorthAQuickProof(objective.lengths)) return false;
  if (byModel.width < (1 + GAPPY) * Math.min(...objective.lengths)) return true;
  const first = await findIncumbent(objective, { signal });
  const isBetter = first && profilePoints(objective, first) > profilePoints(objective, byModel);
  return !isBetter || !(await tearsSureStretch(type, sequences, byModel, first));
}

/** For a user who names no score, and wants a right alignment soon. */
export async function alignByDefault(run: Run): Promise<Outcome> {
  const { objective, description: scoring } = await run.scoring();
  const layout = await run.alignByModel();
  const state = run.startProof(objective, layout);
  const { score } = state;
  if (await isProofWanted(run, objective, layout)) await run.prove(state, 'quick');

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
