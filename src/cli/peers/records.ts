// Files as the other aligners read them. They let through much that exalign refuses, and pipelines rely on that.
import { defaultMemoryBytes } from '#host';
import { InputError } from '../../errors.js';
import { load, parseAlignment, parseSequences, sourceOf, type ReadOptions } from '../../formats/read.js';
import { listNames } from '../../msa/records/messages.js';
import { GAP, headerOf, NOT_IN_A_ROW, type Sequence } from '../../sequence.js';
import type { Request, Say } from './request.js';

const DROPPED_SYMBOLS = { none: NOT_IN_A_ROW, punctuation: /[\d._~]|[^!-~]/, all: /[^!-~]/ };
const SPACE = 0x20;

/** With their gaps. Each is named by its whole header, which FASTA output gives back. */
export async function readRecords(
  path: string,
  { isAlignment = false, mayBeEmpty = false },
  { keptSymbols = 'none', tidiesHeaders }: Request,
  say: Say,
): Promise<Sequence[]> {
  const content = await load(path, defaultMemoryBytes());
  if (mayBeEmpty && content.every((byte) => byte <= SPACE)) return [];
  const parse = isAlignment ? parseAlignment : parseSequences;
  const options: ReadOptions = {
    source: sourceOf(path),
    lenient: true,
    keepsGaps: true,
    keepsHeaders: !tidiesHeaders,
    onWarning: say,
  };
  let records: (Sequence & { header?: string })[];
  try {
    records = parse(content, { ...options, anySymbol: keptSymbols === 'all' });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    records = parse(content, { ...options, anySymbol: true });
    say(`going on despite ${error.message}`);
  }

  const dropped = new RegExp(DROPPED_SYMBOLS[keptSymbols], 'g');
  const flawed = records.filter(({ letters }) => letters.search(dropped) >= 0);
  if (flawed.length > 0) say(`left out symbols that are no residues from ${listNames(flawed)}`);
  return records.map((record) => ({
    name: record.header ?? headerOf(record),
    letters: record.letters.replace(dropped, GAP),
  }));
}
