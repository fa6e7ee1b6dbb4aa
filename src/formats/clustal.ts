import { stripesOf } from '../late-rows.js';
import { GAP, type Sequence } from '../sequence.js';
import { VERSION } from '../version.js';
import { BlockReader, labelsOf, type Style } from './blocks.js';
import { conservationMarks } from './conservation.js';
import { checkEqualLengths, type Contents } from './entries.js';
import { isRemark, linesOf, type Text } from './lines.js';

const BLOCK_WIDTH = 60;

export const CLUSTAL_HEADER =
  /^(CLUSTAL|MUSCLE|PROBCONS|MSAPROBS|T-COFFEE|Kalign)|multiple (sequence )?alignment|Clustal ?W? format/i;

export function readClustal(text: Text): Contents {
  const blocks = new BlockReader();
  let header: string | undefined;
  let hasMore = false;
  for (const line of linesOf(text)) {
    const isBeforeRows = blocks.entries.size === 0;
    if (isBeforeRows && isHeader(line.text, header)) header = line.text;
    else if ((hasMore = line.text === header)) break;
    else if (header === undefined || isRemark(line)) blocks.skip(line);
    else if (/^([*:.\s]+|[\d\s]+)$/.test(line.text)) blocks.endBlock();
    else blocks.addRow(line);
  }
  const entries = [...blocks.entries.values()];
  checkEqualLengths(entries, 'a row is cut short, missing or has a duplicate name');
  return { entries, hasMore };
}

/** A title can pass for the header, so a second one may follow; but a row may be named "muscle_actin". */
function isHeader(text: string, earlier: string | undefined): boolean {
  if (earlier === undefined) return CLUSTAL_HEADER.test(text);
  if (earlier.startsWith('CLUSTAL')) return false;
  return /^CLUSTAL\s/.test(text) || (CLUSTAL_HEADER.test(text) && !/^\S+\s+\S+(\s+\d+)?$/.test(text));
}

export function* writeClustal(rows: readonly Sequence[], style: Style): Generator<string> {
  const { type, paint, lineWidth = BLOCK_WIDTH } = style;
  const labels = labelsOf(rows, 6);
  const margin = ' '.repeat([...labels[0]].length);
  const counts = style.countsResidues && rows.map(() => 0);
  yield `${style.title ?? `CLUSTAL multiple sequence alignment by exalign ${VERSION}`}\n`;
  for (const stripe of stripesOf(rows, lineWidth)) {
    const marks = conservationMarks(stripe, type);
    for (let start = 0; start < marks.length; start += lineWidth) {
      yield '';
      for (const [i, { letters }] of stripe.entries()) {
        const piece = letters.slice(start, start + lineWidth);
        yield (
          labels[i] + paint(piece) + (counts ? `\t${(counts[i] += piece.replaceAll(GAP, '').length)}` : '')
        );
      }
      // Biopython needs the marks at full width, trailing spaces included.
      yield margin + marks.slice(start, start + lineWidth);
    }
  }
}
