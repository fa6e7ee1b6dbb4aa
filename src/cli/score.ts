import type { Command } from 'commander';
import { addAlignmentOptions } from './alignment-options.js';
import { addConfidenceOptions } from './confidence.js';
import { addFigureOptions } from './figure-options.js';
import { addCommonOptions } from './options.js';
import type { ScoreFlags } from './score-run.js';
import { addProofOptions } from './side-files.js';

export function registerScore(program: Command): void {
  const command = program
    .command('score')
    .summary("score an alignment, or certify another aligner's")
    .description('Print the score of an alignment. The search options apply to --certify.')
    .argument('[alignment]', 'an alignment in any common format; - is standard input')
    .option('--reference <file>', 'add SP and TC against this reference alignment')
    .option('--certify', 'find out whether the alignment is optimal, or how far below the optimum')
    .option('-o, --output <file>', 'write a figure (.svg), or what --certify finds or --mask-below leaves')
    .option('--report <file>', 'also write a page to look at, as HTML');
  addCommonOptions(addAlignmentOptions(addProofOptions(addConfidenceOptions(addFigureOptions(command)))));
  command.action(async (file: string | undefined, flags: ScoreFlags) => {
    if (file === undefined && process.stdin.isTTY) command.help({ error: true });
    const { runScore } = await import('./score-run.js');
    await runScore(file ?? '-', flags);
  });
}
