import { existsSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../errors.js';
import { causeOf } from '../../runtime/node/file-errors.js';
import { makeFolders } from '../../runtime/node/folders.js';
import { EXTENSIONS } from '../../formats/names.js';
import { align } from '../../msa/align.js';
import { alignOptions, type AlignmentFlags } from '../alignment-options.js';
import { EXIT, tell } from '../exit.js';
import { interruptSignal } from '../interrupt.js';
import type { CommonFlags } from '../options.js';
import { checkOutputs, writeOutput, writeStats } from '../output.js';
import { startProgress } from '../progress.js';
import { withCluster } from '../queue.js';
import { findFamilies, type Family } from './families.js';
import { runLocally } from './local-runner.js';
import type { BatchRunner } from './runner.js';
import { describeCounts, formatSummary, rowOf, totalsOf } from './summary.js';
import type { FamilyOutcome, FamilyTask } from './task.js';

export interface BatchFlags extends AlignmentFlags, CommonFlags {
  output: string;
  references?: string;
}

const RECEIPTS = '.exalign';

export async function runBatch(folder: string, flags: BatchFlags): Promise<void> {
  const started = performance.now();
  const families = findFamilies(folder, flags.references);
  await checkOptions(flags);
  for (const dir of flags.workDir ?? []) prepareFolder(dir);
  prepareOutput(flags.output, [folder, flags.references]);
  const summary = join(flags.output, 'summary.tsv');
  checkOutputs(
    [summary, flags.stats],
    families.flatMap(({ input, reference }) => [input, reference]),
  );

  const signal = interruptSignal();
  const outcomes = await withCluster(flags, async (cluster) => {
    const runner = cluster ? (await import('./queue-runner.js')).runnerOn(cluster) : runLocally;
    return alignAll(families, runner, flags, signal);
  });
  const rows = families.map(({ name }) => rowOf(name, outcomes.get(name)));
  const totals = totalsOf(rows);
  writeOutput(summary, formatSummary(rows));
  writeStats(flags, { ...totals, seconds: (performance.now() - started) / 1000, families: rows });

  const unmatched = flags.references ? families.filter(({ reference }) => !reference) : [];
  if (unmatched.length > 0) tell(flags, `no reference for ${unmatched.length}, such as ${unmatched[0].name}`);
  const means =
    totals.sp === undefined ? '' : `; mean SP ${totals.sp.toFixed(3)}, TC ${totals.tc!.toFixed(3)}`;
  tell(flags, `${describeCounts(rows)}${means}; see ${summary}`);
  process.exitCode = signal.aborted ? EXIT.interrupted : exitCodeOf([...outcomes.values()], flags);
}

/** A bad option would fail every family. Aligning two letters finds it once, and at once. */
async function checkOptions(flags: BatchFlags): Promise<void> {
  const trivial = ['a', 'b'].map((name) => ({ name, letters: 'A' }));
  await align(trivial, { ...alignOptions(flags), workDirs: undefined });
}

function prepareOutput(output: string, inputFolders: readonly (string | undefined)[]): void {
  if (
    existsSync(output) &&
    inputFolders.some((input) => input && realpathSync(input) === realpathSync(output))
  ) {
    throw new InputError(`the alignments would replace the files in ${output}; give -o a folder of its own`);
  }
  prepareFolder(output, RECEIPTS);
}

function prepareFolder(folder: string, subfolder = ''): void {
  try {
    makeFolders(join(folder, subfolder));
  } catch (error) {
    throw new InputError(`cannot write to the folder ${folder}: ${causeOf(error)}`);
  }
}

async function alignAll(
  families: readonly Family[],
  runner: BatchRunner,
  flags: BatchFlags,
  signal: AbortSignal,
): Promise<Map<string, FamilyOutcome>> {
  // The largest start first, so that no long family is left to run alone at the end.
  const tasks = families
    .toSorted((a, b) => b.inputBytes - a.inputBytes)
    .map((family) => taskOf(family, flags));
  const outcomes = new Map<string, FamilyOutcome>();
  const bar = await startProgress(flags);
  const showProgress = (): void =>
    bar.update(outcomes.size / tasks.length, `${outcomes.size} of ${tasks.length} families`);
  const onOutcome = ({ name }: FamilyTask, outcome: FamilyOutcome): void => {
    outcomes.set(name, outcome);
    if (outcome.warning) tell(flags, outcome.warning);
    if (outcome.error) tell({}, `exalign: ${name}: ${outcome.error.message}`);
    showProgress();
  };
  try {
    showProgress();
    await runner(tasks, { signal, onOutcome });
  } finally {
    bar.stop();
  }
  return outcomes;
}

function taskOf({ name, input, reference }: Family, flags: BatchFlags): FamilyTask {
  const { format = 'fasta', output } = flags;
  // A queue cannot do without --work-dir, so there it does not ask for a search. Workers make their own folders.
  const workDir = flags.queue === undefined ? flags.workDir : undefined;
  return {
    name,
    input,
    reference,
    output: resolve(output, name + EXTENSIONS[format]),
    receipt: resolve(output, RECEIPTS, `${name}.json`),
    format,
    options: { ...alignOptions(flags), workDirs: workDir?.map((dir) => resolve(dir, name)) },
  };
}

function exitCodeOf(outcomes: readonly FamilyOutcome[], { prove }: BatchFlags): number {
  if (outcomes.some(({ error }) => error && !error.isBadInput)) return EXIT.failure;
  if (outcomes.some(({ error }) => error)) return EXIT.badInput;
  return prove && outcomes.some(({ figures }) => figures?.status !== 'optimal') ? EXIT.unproven : EXIT.done;
}
