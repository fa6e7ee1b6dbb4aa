import type { Command } from 'commander';
import { InputError } from '../errors.js';
import { addAlignmentOptions, addRecordOptions } from './alignment-options.js';
import type { AlignFlags } from './align-run.js';
import { addConfidenceOptions } from './confidence.js';
import { addFigureOptions } from './figure-options.js';
import { addCommonOptions, addSynonym } from './options.js';
import { addProofOptions } from './side-files.js';

export function registerAlign(program: Command): void {
  const command = program
    .command('align', { isDefault: true })
    .summary('align sequences (the default command)')
    .description('Align the sequences of a file, and say whether the alignment is proven optimal.')
    .argument('[file]', 'sequences in any common format; - is standard input')
    .option('-o, --output <file>', 'write the alignment here (default: standard output)')
    .option('--report <file>', 'also write a page to look at, as HTML')
    .option('--tree <file>', 'align along this guide tree, in Newick')
    .option('--tree-out <file>', 'write the guide tree, in Newick');
  addProofOptions(addConfidenceOptions(addFigureOptions(command)));
  addSynonym(command, '-i, --in <file>', 'input');
  addSynonym(command, '--infile <file>', 'input');
  addSynonym(command, '--out <file>', 'output');
  addSynonym(command, '--outfile <file>', 'output');
  addCommonOptions(addRecordOptions(addAlignmentOptions(command)));
  command.action(async (file: string | undefined, flags: AlignFlags & { input?: string }) => {
    if (file !== undefined && flags.input !== undefined) throw new InputError('give one input file, not two');
    const input = file ?? flags.input;
    if (input === undefined && process.stdin.isTTY) program.help({ error: true });
    const { runAlign } = await import('./align-run.js');
    await runAlign(input ?? '-', flags);
  });
}
