import { GAP, type Sequence } from '../sequence.js';
import { alignByDefault } from './by-default.js';
import { alignByScore } from './by-score.js';
import { checkInput } from './check-input.js';
import { alignedRecords } from './layout.js';
import { namesAScore, needsEvidence, type AlignOptions, type AlignResult } from './options.js';
import { Run } from './run.js';

/**
 * Aligns by the learned model, and returns a proven optimum instead where one comes quickly. If the options name
 * a score, finds the alignment that has the most of it, or says how far from that the result can be.
 */
export async function align(
  sequences: readonly Sequence[],
  options: AlignOptions = {},
): Promise<AlignResult> {
  checkInput(sequences, options);
  const records = sequences.map((sequence) => ({
    ...sequence,
    letters: sequence.letters.replaceAll(GAP, ''),
  }));
  const run = new Run(records, options);
  if (!options.workDirs?.length) return alignRun(run);
  const { runToResume } = await import('./resume.js');
  return alignRun(await runToResume(run, options.workDirs));
}

async function alignRun(run: Run): Promise<AlignResult> {
  const { records, options, type } = run;
  const { layout, score, bound, state, ...how } = await (
    namesAScore(options) ? alignByScore : alignByDefault
  )(run);
  const stoppedBy = run.stoppedBy;
  const alignment = alignedRecords(records, run.inGivenOrder(layout), run.hasRoomForRows(layout.width));
  const findings =
    needsEvidence(options) &&
    (await import('./certificate/findings.js')).findingsOf(state, run.sequences, layout, {
      ...options,
      signal: run.signal,
      memoryBytes: run.memoryBytes,
    });
  return {
    alignment,
    ...(score === bound ? { status: 'optimal' } : { status: 'bounded', stoppedBy }),
    score,
    bound,
    ...how,
    ...(how.alignedBy === 'model' && run.wasHurried && { finishedByMatrix: true }),
    type,
    ...(options.returnTree && { tree: await run.newickTree() }),
    ...(await findings),
    ...state.counts,
    ...(state.memoryLimited && { memoryLimited: true }),
    resumed: state.resumed,
    seconds: run.seconds,
  };
}
