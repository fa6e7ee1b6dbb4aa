import { InputError } from '../../errors.js';
import { FormatError } from '../../formats/lines.js';
import { lineOf, located, sourceOf } from '../../formats/read.js';
import { detectType } from './sequence-type.js';
import type { Sequence, SequenceType } from '../../sequence.js';

/** `align` refuses a mix of protein and nucleotide too, but cannot name the file and the line. */
export function checkOneType(
  path: string,
  sequences: readonly Sequence[],
  { type }: { type?: SequenceType },
): void {
  try {
    if (type === undefined) detectType(sequences);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const line = lineOf(error.cause as Sequence, sequences);
    throw located(new FormatError(error.message, line), sourceOf(path));
  }
}
