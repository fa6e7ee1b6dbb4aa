// Which run the work directories hold: one of this release, or one that an earlier release began.
import { WorkDirectory } from '#disk';
import { Interrupted, Meter } from '../runtime/meter.js';
import { olderReadings } from './objectives/older-models/releases.js';
import { identityOf, mayHaveCheckpoints } from './proof/checkpoints.js';
import { loadScores } from './proof/stored-scores.js';
import { Run } from './run.js';

/** Gives the run itself if the directories are new. It also does if they are another family's, and are refused later. */
export async function runToResume(run: Run, workDirs: readonly string[]): Promise<Run> {
  const directory = WorkDirectory.peek(workDirs);
  if (!directory) return run;
  const olderRuns = olderReadings(run.options).map(
    ({ preset, keepsOrder }) => new Run(run.records, { ...run.options, preset }, { keepsOrder }),
  );
  const stored = loadScores(directory);
  if (stored) {
    const owner = [run, ...olderRuns].find((each) => stored.areFor(each.scoredInput));
    if (owner) owner.storedScores = stored.scores;
    return owner ?? run;
  }
  try {
    for (const older of olderRuns) {
      const { objective, sample } = await older.scoring();
      if (sample || !mayHaveCheckpoints(objective)) continue;
      if (directory.holds(await identityOf(objective, older.proofOptions, new Meter(run.signal))))
        return older;
    }
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  }
  return run;
}
