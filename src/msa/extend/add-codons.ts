// Places coding sequences in an alignment of codons, through the translations of both.
import { InputError } from '../../errors.js';
import { GAP, type Sequence } from '../../sequence.js';
import { lengthOf, mostOpenFrame, padEnds, readingOf } from '../frames/reading.js';
import { betterCodes, translateAll, type CodonFindings, type CodonOptions } from '../frames/translation.js';
import { translateRows } from '../records/codons.js';
import { evenSample } from '../records/sample.js';
import type { Placed } from './given-alignments.js';

const ROWS_TO_TELL_FRAME = 25;

const withoutEmptyCodons = (row: string): string =>
  row.replace(/.../g, (codon) => (codon === '---' ? '' : codon));

/** The column, from 0 to 2, in which the first whole codon starts. A barcode, for one, starts within a codon. */
function frameOfColumns(alignment: readonly Sequence[], givenCode: number): number {
  const rows = evenSample(alignment, ROWS_TO_TELL_FRAME).map(({ letters }) => letters);
  const [geneticCode = givenCode] = betterCodes(
    rows.map((row) => row.replaceAll(GAP, '')),
    givenCode,
  );
  const votes = [0, 0, 0];
  for (const row of rows) {
    const frame = mostOpenFrame(row, geneticCode);
    const { core, padded } = readingOf(withoutEmptyCodons(padEnds(row, frame)), geneticCode);
    const isInFrame = 2 * lengthOf(core) >= padded.length;
    if (isInFrame && padded !== '') votes[frame]++;
  }
  const most = Math.max(...votes);
  if (3 * most >= rows.length) return votes.indexOf(most);
  throw new InputError(
    'the columns of the alignment do not keep to one reading frame; align it with --codon first',
  );
}

/** From the columns of amino acids to those of their letters. */
function columnsOfLetters(padded: string, columns: Int32Array): Int32Array {
  const all = Int32Array.from(padded, (_, x) => {
    const column = columns[Math.floor(x / 3)];
    return column < 0 ? -1 : 3 * column + (x % 3);
  });
  return all.filter((_, x) => padded[x] !== GAP);
}

export async function placeCodons(
  added: readonly Sequence[],
  alignment: readonly Sequence[],
  options: CodonOptions,
  placeProteins: (added: readonly Sequence[], alignment: readonly Sequence[]) => Promise<Placed>,
): Promise<Placed & { findings: CodonFindings }> {
  const { geneticCode = 1 } = options;
  const frame = frameOfColumns(alignment, geneticCode);
  const rows = alignment.map((row) => ({ ...row, letters: padEnds(row.letters, frame) }));
  const relatives = rows.map(({ letters }) => withoutEmptyCodons(letters));
  const { proteins, padded, findings } = translateAll(added, options, relatives);
  const placed = await placeProteins(proteins, translateRows(rows, geneticCode));

  const columns = placed.columns.map((own, i) => columnsOfLetters(padded[i], own));
  const old = columnsOfLetters(
    padEnds('N'.repeat(alignment[0].letters.length), frame),
    placed.old ?? Int32Array.from({ length: placed.width }, (_, column) => column),
  );
  // The columns that filled up the alignment's ends go again, unless new letters reach them.
  const reaching = placed.old ? [old, ...columns] : [old];
  const start = frame === 0 ? 0 : reaching.reduce((least, own) => Math.min(least, own[0]), Infinity);
  const endsWhole = old.at(-1) % 3 === 2;
  const end = endsWhole
    ? 3 * placed.width
    : reaching.reduce((most, own) => Math.max(most, own.at(-1) + 1), 0);
  const trimmed = (own: Int32Array): Int32Array =>
    own.map((column) => (column >= start && column < end ? column - start : -1));
  return { width: end - start, columns: columns.map(trimmed), old: trimmed(old), findings };
}
