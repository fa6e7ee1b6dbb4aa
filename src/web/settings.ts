import type { OutputFormat } from '../formats/names.js';
import type { SequenceType } from '../sequence.js';
import { byId } from './elements.js';
import type { AlignRequest } from './messages.js';

const FORMAT_LABELS: Record<Exclude<OutputFormat, 'svg'>, string> = {
  fasta: 'FASTA',
  clustal: 'Clustal',
  stockholm: 'Stockholm',
  phylip: 'PHYLIP',
  nexus: 'NEXUS',
  msf: 'MSF',
  a2m: 'A2M',
  a3m: 'A3M',
};

const choice = (id: string): string | undefined => byId<HTMLSelectElement>(id).value || undefined;
const tick = (id: string): true | undefined => byId<HTMLInputElement>(id).checked || undefined;

export function listFormats(): void {
  const options = Object.entries(FORMAT_LABELS).map(([format, label]) => new Option(label, format));
  byId('format').replaceChildren(...options);
}

export const chosenFormat = (): OutputFormat => choice('format') as OutputFormat;

/** What is left alone stays undefined, since naming a default changes what `align` does. */
export function chosenOptions(): AlignRequest['options'] {
  return {
    preset: choice('preset'),
    type: choice('type') as SequenceType | undefined,
    prove: tick('prove'),
    adjustDirection: tick('adjust-direction'),
    codon: tick('codon'),
  };
}

/** Messages name the command's options, which are written beside their controls. */
export function revealOptionsIn(message: string): void {
  if (/ --[a-z]/.test(message)) byId<HTMLDetailsElement>('more').open = true;
}
