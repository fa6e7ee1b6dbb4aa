import type { Sequence, SequenceType } from '../sequence.js';
import type { OutputFormat } from './names.js';

export function formatAlignment(
  rows: readonly Sequence[],
  options: { format?: OutputFormat; type?: SequenceType },
): string {
  void options;
  return rows.map(({ name, letters }) => `>${name}\n${letters}\n`).join('');
}
