import { append, checkCount, type Contents, type Entry } from './entries.js';
import { checkTitle } from './fasta.js';
import { FormatError, isRemark, linesOf, quote, type Text } from './lines.js';

export const PIR_HEADER = /^>(?:P1|F1|D[LC1]|R[LC]|N[13]|XX);/;

/** PIR marks the reliability of residues with these. A dot doubles as a gap. */
const PUNCTUATION = /[()=/,]/g;

/** A record is `>P1;name`, one line of description that may be blank, and residues up to a `*`. */
export function readPir(text: Text): Contents {
  const entries: Entry[] = [];
  let open: Entry | undefined;
  for (const line of linesOf(text)) {
    if (line.text.startsWith('>')) {
      if (open) throw unfinished(open);
      if (!PIR_HEADER.test(line.text)) throw new FormatError('a PIR name starts like ">P1;"', line.number);
      open = { name: line.text.slice(4).trim().replace(/\s+/g, '_'), letters: '', line: line.number };
      checkCount(entries.push(open), line.number);
    } else if (line.number - 1 === open?.line) {
      open.description = line.text;
    } else if (isRemark(line)) {
      continue;
    } else if (open) {
      append(open, { ...line, text: line.text.replace(PUNCTUATION, '').replace(/\*$/, '') });
      if (line.text.endsWith('*')) open = undefined;
    } else if (entries.length === 0) {
      checkTitle(line, '>');
    } else if (!/^[A-Z];/.test(line.text)) {
      // Only annotations such as "C;Species: ..." may follow the end of a record.
      throw new FormatError(`${quote(line.text)} is outside any record; is a '>' missing?`, line.number);
    }
  }
  if (open) throw unfinished(open);
  return { entries, dots: 'gap' };
}

function unfinished({ name, line }: Entry): FormatError {
  return new FormatError(`the PIR record ${quote(name)} needs a description line, residues and a '*'`, line);
}
