import { defaultMemoryBytes } from '#host';
import { readSequences, readText, sourceOf } from '../formats/read.js';
import { checkNames } from '../formats/write.js';
import { checkOneType } from '../msa/records/one-type.js';
import { closingLine, verdict } from '../report/verdict.js';
import { outputFormat, scoringOptions, type AlignmentFlags } from './alignment-options.js';
import { masked, needsConfidence, writeConfidence, type ConfidenceFlags } from './confidence.js';
import { tell } from './exit.js';
import { checkOutputs, writeOutput, writeStats } from './output.js';
import { alignWatched, writeAlignment } from './watched-run.js';

export interface AlignFlags extends AlignmentFlags, ConfidenceFlags {
  report?: string;
  tree?: string;
  treeOut?: string;
}

export async function runAlign(input: string, flags: AlignFlags): Promise<void> {
  const { report, treeOut } = flags;
  checkOutputs(
    [flags.output, flags.stats, report, flags.confidence, treeOut],
    [input, flags.matrix, flags.tree],
  );
  const sequences = await readSequences(input, {
    onWarning: (message) => tell(flags, message),
    memoryBytes: flags.memory ?? defaultMemoryBytes(),
  });
  checkOneType(input, sequences, flags);
  checkNames(sequences, outputFormat(flags));

  const { result, history, exitCode } = await alignWatched(sequences, flags, {
    tree: flags.tree === undefined ? undefined : await readText(flags.tree),
    // The report draws exalign's own tree, whose leaves are spelt as the rows are.
    returnTree: treeOut !== undefined || (report !== undefined && flags.tree === undefined),
    confidence: needsConfidence(flags) || report !== undefined,
  });
  const { alignment, confidence, tree, ...figures } = result;
  await writeAlignment({ ...result, ...masked(result, flags) }, flags);
  writeConfidence(result, flags);
  if (treeOut !== undefined) writeOutput(treeOut, tree!);
  writeStats(flags, figures);
  if (report !== undefined) {
    const { renderReport } = await import('../report/page.js');
    const alignments = [
      { heading: 'Alignment', rows: alignment, confidence, tree: flags.tree ? undefined : tree },
    ];
    const page = { source: sourceOf(input), verdict: verdict(result, flags.prove), alignments, history };
    writeOutput(report, await renderReport(page, flags.codon ? { type: 'dna' } : scoringOptions(flags)));
  }
  tell(flags, closingLine(result, flags.prove));
  process.exitCode = exitCode;
}
