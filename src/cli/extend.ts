import type { Command } from 'commander';
import { addCodonOptions, addFormatOption, addTypeOption } from './alignment-options.js';
import type { AddFlags, MergeFlags } from './extend-run.js';
import { addFigureOptions } from './figure-options.js';
import { addCommonOptions, parseThreads } from './options.js';
import { parseBytes, parseSeconds } from './values.js';

function addSharedOptions(command: Command): Command {
  command.option('-o, --output <file>', 'write the alignment here (default: standard output)');
  addTypeOption(addFormatOption(addFigureOptions(command)))
    .option('--memory <size>', 'memory for the whole process, such as 2G', parseBytes)
    .option('--threads <n>', 'threads to use (default: all cores)', parseThreads)
    .option('--time-limit <time>', 'hurry through the rest after this long, such as 90s or 2h', parseSeconds);
  return addCommonOptions(command);
}

export function registerAdd(program: Command): void {
  const command = program
    .command('add')
    .summary('add sequences or fragments to an alignment')
    .description('Place each new sequence in an alignment, whose columns stay as they are.')
    .argument('<new>', 'sequences in any common format; - is standard input')
    .requiredOption('--to <alignment>', 'the alignment to add them to')
    .option('--keep-length', 'add no columns, and drop the letters that would need them')
    .option('--adjust-direction', 'turn round the new records that are on the other strand');
  addSharedOptions(addCodonOptions(command)).action(async (file: string, flags: AddFlags) => {
    const { runAdd } = await import('./extend-run.js');
    await runAdd(file, flags);
  });
}

export function registerMerge(program: Command): void {
  const command = program
    .command('merge')
    .summary('merge alignments into one')
    .description('Align two or more alignments with each other. The columns of each stay as they are.')
    .argument('<first>', 'an alignment in any common format; - is standard input')
    .argument('<others...>', 'the alignments to merge with it');
  addSharedOptions(command).action(async (first: string, others: string[], flags: MergeFlags) => {
    const { runMerge } = await import('./extend-run.js');
    await runMerge([first, ...others], flags);
  });
}
