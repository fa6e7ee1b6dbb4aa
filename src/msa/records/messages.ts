import { quote } from '../../formats/lines.js';

const MOST_NAMED = 20;

/** The first few of some records, for a warning of one line. */
export function listNames<Named extends { name: string }>(
  records: readonly Named[],
  detail: (record: Named) => string = () => '',
): string {
  const named = records.slice(0, MOST_NAMED).map((record) => quote(record.name) + detail(record));
  return named.join(', ') + (records.length > MOST_NAMED ? ` and ${records.length - MOST_NAMED} more` : '');
}
