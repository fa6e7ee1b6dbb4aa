// What `align` and `score` do with the confidence of columns, and with the columns that are to be left out.
import { InvalidArgumentError, type Command } from 'commander';
import { maskColumns, type MaskOptions, type Rated } from '../msa/records/mask.js';
import { outputFormat, type AlignmentFlags } from './alignment-options.js';
import { tell } from './exit.js';
import type { CommonFlags } from './options.js';
import { writeOutput } from './output.js';
import { parseNumber } from './values.js';

export interface ConfidenceFlags extends CommonFlags, MaskOptions {
  confidence?: string;
}

export const addConfidenceOptions = (command: Command): Command =>
  addMaskOptions(
    command.option('--confidence <file>', 'write the chance that each column is right, as a table'),
  );

export function addMaskOptions(command: Command): Command {
  return command
    .option('--mask-below <p>', 'leave out the columns with less confidence, such as 0.5', parseShare)
    .option(
      '--min-occupancy <p>',
      'leave out the columns with letters in a smaller share of the rows',
      parseShare,
    );
}

function parseShare(text: string): number {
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

export const masksColumns = (flags: MaskOptions): boolean =>
  (flags.maskBelow ?? flags.minOccupancy) !== undefined;

/** What goes into the alignment's file. */
export function masked(rated: Rated, flags: ConfidenceFlags): Rated & { lacksLetters?: boolean } {
  if (!masksColumns(flags)) return rated;
  const { maskBelow, minOccupancy } = flags;
  const kept = maskColumns(rated, flags);
  const [before, after] = [rated, kept].map(({ alignment }) => alignment[0].letters.length);
  const masks = Object.entries({ '--mask-below': maskBelow, '--min-occupancy': minOccupancy })
    .filter(([, least]) => least !== undefined)
    .map((option) => option.join(' '));
  tell(flags, `${masks.join(' and ')} kept ${after} of ${before} columns`);
  return { ...kept, lacksLetters: after < before };
}
