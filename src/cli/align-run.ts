import { readSequences, sourceOf } from '../formats/read.js';
import { checkNames } from '../formats/write.js';
import { closingLine, verdict } from '../report/verdict.js';
import { outputFormat, scoringOptions, type AlignmentFlags } from './alignment-options.js';
import { tell } from './exit.js';
import { checkOneType } from './input.js';
import type { CommonFlags } from './options.js';
import { checkOutputs, writeOutput, writeStats } from './output.js';
import { alignWatched, writeAlignment } from './watched-run.js';

export interface AlignFlags extends AlignmentFlags, CommonFlags {
  report?: string;
}

export async function runAlign(input: string, flags: AlignFlags): Promise<void> {
  checkOutputs([flags.output, flags.stats, flags.report], [input, flags.matrix]);
  const sequences = await readSequences(input, { onWarning: (message) => tell(flags, message) });
  checkOneType(input, sequences, flags);
  checkNames(sequences, outputFormat(flags));

  const { result, history, exitCode } = await alignWatched(sequences, flags);
  const { alignment, ...figures } = result;
  await writeAlignment(result, flags);
  writeStats(flags, figures);
  if (flags.report !== undefined) {
    const { renderReport } = await import('../report/page.js');
    const alignments = [{ heading: 'Alignment', rows: alignment }];
    const report = { source: sourceOf(input), verdict: verdict(result, flags.prove), alignments, history };
    writeOutput(
      flags.report,
      await renderReport(report, flags.codon ? { type: 'dna' } : scoringOptions(flags)),
    );
  }
  tell(flags, closingLine(result, flags.prove));
  process.exitCode = exitCode;
}
