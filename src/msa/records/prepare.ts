// What `align` and `add` do to records before they are aligned.
import { InputError } from '../../errors.js';
import { distinctNames, type Place, type Sequence, type SequenceType } from '../../sequence.js';
import { findRotations } from './circular.js';
import { findOtherType } from './sequence-type.js';
import { listNames } from './messages.js';
import { findReversed, withReversed } from './strands.js';

export interface RecordOptions {
  /** Turn round each nucleotide sequence that fits the others much better so. */
  adjustDirection?: boolean;
  /** Hears of records that look wrong, such as one on the other strand. */
  onWarning?: (message: string) => void;
}

export function warnOfOtherType(
  sequences: readonly Sequence[],
  type: SequenceType,
  { onWarning }: RecordOptions,
): void {
  const other = onWarning && findOtherType(sequences, type);
  if (!other) return;
  const looks = type === 'dna' ? 'protein' : 'nucleotides';
  onWarning(`${listNames([other])} looks like ${looks}, but --type is ${type}`);
}

/** Turns sequences round, or only warns of them. The first `fixed` stay as they are. */
export function orient(
  sequences: readonly Sequence[],
  type: SequenceType,
  { adjustDirection, onWarning }: RecordOptions,
  fixed = 0,
): { sequences: readonly Sequence[]; reversed?: string[] } {
  const isAsked = type === 'dna' && (adjustDirection || onWarning);
  const indices = isAsked ? findReversed(sequences, { fixed, glances: !adjustDirection }) : [];
  if (indices.length > 0) {
    const names = listNames(indices.map((i) => sequences[i]));
    const fits = indices.length === 1 ? 'fits' : 'fit';
    onWarning?.(
      adjustDirection
        ? `turned round to the other strand: ${names}`
        : `${names} ${fits} much better reversed, as if on the other strand; add --adjust-direction`,
    );
  }
  if (!adjustDirection) return { sequences };
  const names = distinctNames(sequences);
  return { sequences: withReversed(sequences, indices), reversed: indices.map((i) => names[i]) };
}

/** Rotates circular sequences, which have no gaps, to the start of the first. */
export function rotate(
  records: readonly Sequence[],
  type: SequenceType,
  { onWarning }: RecordOptions,
): { sequences: readonly Sequence[]; rotated: Place[] } {
  if (type !== 'dna') throw new InputError('--circular is for DNA or RNA, but this is protein');
  const starts = records.length > 0 ? findRotations(records) : [];
  const rotated = distinctNames(records).flatMap((name, i) =>
    starts[i] > 0 ? { name, position: starts[i] + 1 } : [],
  );
  if (rotated.length > 0)
    onWarning?.(`rotated to start: ${listNames(rotated, ({ position }) => ` at letter ${position}`)}`);
  const sequences = records.map(({ letters }, i) => ({
    ...records[i],
    letters: letters.slice(starts[i]) + letters.slice(0, starts[i]),
  }));
  return { sequences, rotated };
}
