import type { Command } from 'commander';
import { addAlignmentOptions, addRecordOptions } from './alignment-options.js';
import type { BatchFlags } from './batch/run.js';
import { addMaskOptions } from './confidence.js';
import { addCommonOptions } from './options.js';
import { SIDE_FILES } from './side-files.js';

export function registerBatch(program: Command): void {
  const command = program
    .command('batch')
    .summary('align every file of a folder')
    .description(
      'Align every file of a folder, and write summary.tsv. The same command resumes. ' +
        '--time-limit is for each family; --memory and --threads are for all together.',
    )
    .argument('<dir>', 'a folder with one file for each family')
    .requiredOption('-o, --output <dir>', 'write the alignments and summary.tsv here')
    .option('--references <dir>', 'add SP and TC against the reference alignments of the same names')
    .option('--tree <dir>', 'align along the guide trees of the same names, in Newick');
  for (const { option, holds } of Object.values(SIDE_FILES)) {
    command.option(`${option} [dir]`, `also write ${holds}, for each family (default: beside it)`);
  }
  addMaskOptions(command)
    .option('--concatenate <file>', 'join the alignments into one matrix, matching rows by name')
    .option('--partitions <file>', "with --concatenate, write each family's columns in RAxML's form");
  addCommonOptions(addRecordOptions(addAlignmentOptions(command)));
  command.action(async (folder: string, flags: BatchFlags) => {
    const { runBatch } = await import('./batch/run.js');
    await runBatch(folder, flags);
  });
}
