import { existsSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../errors.js';
import { causeOf } from '../../runtime/node/file-errors.js';
import { makeFolders } from '../../runtime/node/folders.js';
import { EXTENSIONS } from '../../formats/names.js';
import { align } from '../../msa/align.js';
import type { MaskOptions } from '../../msa/records/mask.js';
import { alignOptions, type AlignmentFlags } from '../alignment-options.js';
import { masksColumns } from '../confidence.js';
import { checkFormats } from '../figure-options.js';
import { EXIT, tell } from '../exit.js';
import { interruptSignal } from '../interrupt.js';
import { checkOutputs, writeOutput, writeStats } from '../output.js';
import { startProgress } from '../progress.js';
import { withCluster } from '../queue.js';
import { optionsForResults } from '../results.js';
import { SIDE_FILE_KINDS, SIDE_FILES, sidePaths, type SideFile, type SidePaths } from '../side-files.js';
import { findFamilies, type Family } from './families.js';
import { runLocally } from './local-runner.js';
import { writeMatrix, type MatrixFlags } from './matrix.js';
import type { BatchRunner } from './runner.js';
import { describeCounts, formatSummary, rowOf, totalsOf } from './summary.js';
import type { FamilyOutcome, FamilyTask } from './task.js';

/** For each kind of side file, its folder, or true for that of the alignments. */
type SideFolders = Partial<Record<SideFile, string | true>>;

export interface BatchFlags extends AlignmentFlags, MaskOptions, MatrixFlags, SideFolders {
  output: string;
  references?: string;
  tree?: string;
}

const RECEIPTS = '.exalign';

export async function runBatch(folder: string, flags: BatchFlags): Promise<void> {
  const started = performance.now();
  const families = findFamilies(folder, flags.references, flags.tree);
  checkCombination(flags);
  await checkOptions(flags);
  for (const dir of flags.workDir ?? []) prepareFolder(dir);
  prepareOutput(flags.output, [folder, flags.references], RECEIPTS);
  for (const dir of sidePaths(sideFolders(flags))) prepareOutput(dir, [folder, flags.references]);
  const tasks = families.map((family) => taskOf(family, flags));
  const summary = join(flags.output, 'summary.tsv');
  checkOutputs(
    [summary, flags.stats, flags.concatenate, flags.partitions],
    tasks.flatMap((task) => [task.input, task.reference, task.tree, task.output, ...sidePaths(task.flags!)]),
  );

  const signal = interruptSignal();
  const outcomes = await withCluster(flags, async (cluster) => {
    const runner = cluster ? (await import('./queue-runner.js')).runnerOn(cluster) : runLocally;
    // The largest start first, so that no long family is left to run alone at the end.
    const order = [...families.keys()].sort((i, j) => families[j].inputBytes - families[i].inputBytes);
    return alignAll(
      order.map((i) => tasks[i]),
      runner,
      flags,
      signal,
    );
  });
  const rows = families.map(({ name }) => rowOf(name, outcomes.get(name)));
  const totals = totalsOf(rows);
  writeOutput(summary, formatSummary(rows));
  const matrix =
    flags.concatenate === undefined || signal.aborted ? {} : await writeMatrix(tasks, outcomes, flags);
  writeStats(flags, { ...totals, ...matrix, seconds: (performance.now() - started) / 1000, families: rows });

  const unmatched = flags.references ? families.filter(({ reference }) => !reference) : [];
  if (unmatched.length > 0) tell(flags, `no reference for ${unmatched.length}, such as ${unmatched[0].name}`);
  const means =
    totals.sp === undefined ? '' : `; mean SP ${totals.sp.toFixed(3)}, TC ${totals.tc!.toFixed(3)}`;
  tell(flags, `${describeCounts(rows)}${means}; see ${summary}`);
  process.exitCode = signal.aborted ? EXIT.interrupted : exitCodeOf([...outcomes.values()], flags);
}

function checkCombination(flags: BatchFlags): void {
  const { concatenate, format, references } = flags;
  checkFormats({ output: concatenate });
  if (flags.partitions !== undefined && concatenate === undefined)
    throw new InputError('--partitions describes a matrix, so it needs --concatenate');
  if (concatenate !== undefined && (format === 'svg' || format === 'a3m'))
    throw new InputError(`--concatenate reads every column back, which -f ${format} does not allow`);
  if (references !== undefined && (masksColumns(flags) || format === 'svg'))
    throw new InputError('--references needs whole alignments, not masked ones or figures');
  if (flags.certificate !== undefined && masksColumns(flags))
    throw new InputError('--certificate needs whole alignments, not masked ones');
  if (flags.tree !== undefined && flags.queue !== undefined)
    throw new InputError('--tree cannot be combined with --queue');
  if (flags.tree !== undefined && flags.treeOut !== undefined)
    throw new InputError('--tree-out would only copy the trees of --tree; give one');
}

/** A bad option would fail every family. Aligning two letters finds it once, and at once. */
async function checkOptions(flags: BatchFlags): Promise<void> {
  const trivial = ['a', 'b'].map((name) => ({ name, letters: 'A' }));
  await align(trivial, { ...alignOptions(flags), workDirs: undefined });
}

function prepareOutput(output: string, inputFolders: readonly (string | undefined)[], subfolder = ''): void {
  if (
    existsSync(output) &&
    inputFolders.some((input) => input && realpathSync(input) === realpathSync(output))
  ) {
    throw new InputError(
      `the results would replace or join the files in ${output}; give them a folder of their own`,
    );
  }
  prepareFolder(output, subfolder);
}

function prepareFolder(folder: string, subfolder = ''): void {
  try {
    makeFolders(join(folder, subfolder));
  } catch (error) {
    throw new InputError(`cannot write to the folder ${folder}: ${causeOf(error)}`);
  }
}

async function alignAll(
  tasks: readonly FamilyTask[],
  runner: BatchRunner,
  flags: BatchFlags,
  signal: AbortSignal,
): Promise<Map<string, FamilyOutcome>> {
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

function sideFolders(flags: BatchFlags): SidePaths {
  const kinds = SIDE_FILE_KINDS.filter((kind) => flags[kind] !== undefined);
  return Object.fromEntries(kinds.map((kind) => [kind, flags[kind] === true ? flags.output : flags[kind]]));
}

function taskOf({ name, input, reference, tree }: Family, flags: BatchFlags): FamilyTask {
  const { format = 'fasta', output, maskBelow, minOccupancy } = flags;
  const sideFiles = sideFolders(flags);
  for (const kind of SIDE_FILE_KINDS)
    sideFiles[kind] &&= resolve(sideFiles[kind], name + SIDE_FILES[kind].extension);
  // A queue cannot do without --work-dir, so there it does not ask for a search. Workers make their own folders.
  const workDir = flags.queue === undefined ? flags.workDir : undefined;
  return {
    name,
    input,
    reference,
    tree,
    output: resolve(output, name + EXTENSIONS[format]),
    receipt: resolve(output, RECEIPTS, `${name}.json`),
    format,
    options: {
      ...alignOptions(flags),
      ...optionsForResults(sideFiles),
      workDirs: workDir?.map((dir) => resolve(dir, name)),
    },
    flags: { ...sideFiles, maskBelow, minOccupancy },
    isForMatrix: flags.concatenate !== undefined,
  };
}

function exitCodeOf(outcomes: readonly FamilyOutcome[], { prove }: BatchFlags): number {
  if (outcomes.some(({ error }) => error && !error.isBadInput)) return EXIT.failure;
  if (outcomes.some(({ error }) => error)) return EXIT.badInput;
  return prove && outcomes.some(({ figures }) => figures?.status !== 'optimal') ? EXIT.unproven : EXIT.done;
}
