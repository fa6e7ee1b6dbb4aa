import { readAlignment, readSequences } from '../formats/read.js';
import { checkHeaders } from '../formats/write.js';
import { add, type AddOptions, type AddSummary } from '../msa/extend/add.js';
import { merge } from '../msa/extend/merge-alignments.js';
import { describeFamily } from '../report/verdict.js';
import type { Sequence } from '../sequence.js';
import { streamAdd } from './add-stream.js';
import { outputFormat } from './alignment-options.js';
import { tell } from './exit.js';
import { extend, ratedForFigure, readOptions, type ExtendFlags } from './extend-steps.js';
import { checkOutputs, isPath, writeStats } from './output.js';
import { isTerminal, STANDARD_OUTPUT } from './streams.js';
import { writeAlignment } from './watched-run.js';

export type MergeFlags = ExtendFlags;

export interface AddFlags extends ExtendFlags {
  to: string;
  keepLength?: boolean;
  adjustDirection?: boolean;
  codon?: boolean;
  geneticCode?: number;
}

/** Other formats and --codon need all rows before the first is written, and a terminal has the progress bar to show. */
const canStream = (flags: AddFlags): boolean =>
  Boolean(flags.keepLength) &&
  !flags.codon &&
  outputFormat(flags) === 'fasta' &&
  (isPath(flags.output) || !isTerminal(STANDARD_OUTPUT));

export async function runAdd(input: string, flags: AddFlags): Promise<void> {
  const { to, keepLength, adjustDirection, codon, geneticCode } = flags;
  checkOutputs([flags.output, flags.stats], [input, to]);
  const rows = await readAlignment(to, readOptions(flags));
  const addAll = canStream(flags) ? streamAdd : addAtOnce;
  const { count, columns, type, ...figures } = await addAll(input, rows, flags, {
    keepLength,
    adjustDirection,
    codon,
    geneticCode,
  });
  writeStats(flags, { type, columns, ...figures });
  const { removedLetters } = figures;
  const change = keepLength
    ? `--keep-length removed ${removedLetters} letter${removedLetters === 1 ? '' : 's'}`
    : `${columns - rows[0].letters.length} of them new`;
  tell(flags, `${describeFamily(count, type)} added to ${rows.length}, in ${columns} columns; ${change}`);
}

async function addAtOnce(
  input: string,
  rows: readonly Sequence[],
  flags: ExtendFlags,
  ownOptions: AddOptions,
): Promise<AddSummary & { count: number; columns: number }> {
  const records = await readSequences(input, readOptions(flags));
  // Each file's headers are distinct, but those of two files may clash.
  checkHeaders([...rows, ...records], outputFormat(flags));
  const { alignment, confidence, ...summary } = await extend(flags, async (limits) => {
    const options = { ...limits, ...ownOptions };
    return ratedForFigure(await add(records, rows, options), options, flags);
  });
  await writeAlignment(
    { alignment, confidence, ...summary, lacksLetters: summary.removedLetters > 0 },
    flags,
  );
  return { ...summary, count: records.length, columns: alignment[0].letters.length };
}

export async function runMerge(inputs: readonly string[], flags: MergeFlags): Promise<void> {
  checkOutputs([flags.output, flags.stats], inputs);
  const alignments: Sequence[][] = [];
  for (const input of inputs) alignments.push(await readAlignment(input, readOptions(flags)));
  checkHeaders(alignments.flat(), outputFormat(flags));
  const result = await extend(flags, async (options) =>
    ratedForFigure(await merge(alignments, options), options, flags),
  );
  await writeAlignment(result, flags);
  const { alignment, type, seconds } = result;
  const columns = alignment[0].letters.length;
  writeStats(flags, { type, columns, seconds });
  tell(
    flags,
    `${describeFamily(alignment.length, type)} of ${inputs.length} alignments merged, in ${columns} columns`,
  );
}
