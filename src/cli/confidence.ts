// What `align` and `score` do with the confidence of columns.
import { InvalidArgumentError, type Command } from 'commander';
import { maskBelow } from '../msa/records/mask.js';
import type { Sequence } from '../sequence.js';
import { outputFormat, type AlignmentFlags } from './alignment-options.js';
import { tell } from './exit.js';
import type { CommonFlags } from './options.js';
import { writeOutput } from './output.js';
import { parseNumber } from './values.js';

export interface ConfidenceFlags extends CommonFlags {
  confidence?: string;
  maskBelow?: number;
}

interface Rated {
  alignment: readonly Sequence[];
  confidence?: readonly number[];
}

export function addConfidenceOptions(command: Command): Command {
  return command
    .option('--confidence <file>', 'write the chance that each column is right, as a table')
    .option('--mask-below <p>', 'leave out the columns with less confidence, such as 0.5', parseChance);
}

function parseChance(text: string): number {
  if (text.startsWith('-') || parseNumber(text) > 1)
    throw new InvalidArgumentError('Give a number from 0 to 1.');
  return Number(text);
}

export const needsConfidence = (flags: ConfidenceFlags): boolean =>
  (flags.confidence ?? flags.maskBelow) !== undefined;

/** Whether the alignment's own file has to wait for the confidence. Stockholm holds it in PP lines, and a figure as a track. */
export const shapesAlignment = (flags: ConfidenceFlags & AlignmentFlags): boolean =>
  flags.maskBelow !== undefined ||
  outputFormat(flags) === 'svg' ||
  (flags.confidence !== undefined && outputFormat(flags) === 'stockholm');

/** The table numbers the columns of the whole alignment, before any are masked. */
export function writeConfidence(
  { confidence = [] }: Pick<Rated, 'confidence'>,
  flags: ConfidenceFlags,
): void {
  if (flags.confidence === undefined) return;
  const lines = confidence.map((chance, column) => `${column + 1}\t${chance}\n`);
  writeOutput(flags.confidence, `column\tconfidence\n${lines.join('')}`);
}

/** What goes into the alignment's file. */
export function masked(
  { alignment, confidence }: Rated,
  flags: ConfidenceFlags,
): Rated & { lacksLetters?: boolean } {
  const least = flags.maskBelow;
  if (least === undefined || !confidence) return { alignment, confidence };
  const kept = confidence.filter((chance) => chance >= least);
  tell(flags, `--mask-below ${least} kept ${kept.length} of ${confidence.length} columns`);
  return {
    alignment: maskBelow(alignment, confidence, least),
    confidence: kept,
    lacksLetters: kept.length < confidence.length,
  };
}
