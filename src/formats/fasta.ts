import { headerOf, type Sequence } from '../sequence.js';
import { ANNOTATION_NAME } from './a3m.js';
import { parseCleanFasta } from './biojs.js';
import type { Style } from './blocks.js';
import { checkCount, checkLength, entryOfHeader, residuesOf, type Contents, type Entry } from './entries.js';
import { FormatError, LineReader, quote, type Line, type Text } from './lines.js';

const LINE_WIDTH = 60;
const COMMENT = /^[;#]/;

/** Nearly every record is so: lines of residues in one case, up to the next header. They need no more checks. */
const PLAIN_RESIDUES = /(?:[A-Z*\n-]*|[a-z*\n-]*)\n(?=>)/y;

/**
 * The BioJS parser rewrites names and accepts any residue. So it gets checked lines under blank headers, and
 * the real headers are kept apart. `marker` starts a header.
 */
export function readFasta(text: Text, marker = '>'): Contents {
  const lines = new LineReader(text);
  const entries: Entry[] = [];
  const skipped: string[] = [];
  let line = skipTitle(lines, marker);
  while (line) {
    const entry = entryOfHeader(line.text.slice(1), line.number);
    const plain = lines.takeJoined(PLAIN_RESIDUES);
    const body: Line[] = [];
    while ((line = lines.next()) && !line.text.startsWith(marker)) {
      if (!COMMENT.test(line.text)) body.push(line);
    }
    if (ANNOTATION_NAME.test(entry.name)) {
      skipped.push(entry.name);
      continue;
    }
    const residues = checkedResidues(body, entry, marker);
    entry.letters = parseCleanFasta(['>', (plain ?? '') + residues])[0].seq;
    checkLength(entry.letters.length, entry);
    checkCount(entries.push(entry), entry.line);
  }
  return { entries, skipped, mayOmitInsertGaps: true };
}

/** BAliBASE 1 keeps unaligned sequences as FASTA with `#` for `>`. */
export function readBalibaseSequences(text: Text): Contents {
  return readFasta(text, '#');
}

/** Returns the first header. */
function skipTitle(lines: LineReader, marker: string): Line | undefined {
  let line, title;
  while ((line = lines.next()) && !line.text.startsWith(marker)) {
    if (COMMENT.test(line.text)) continue;
    checkTitle(line, marker, title);
    title = line;
  }
  return line;
}

function checkedResidues(body: readonly Line[], entry: Entry, marker: string): string {
  const residues = body.map((line) => {
    checkLength(line.text.length / 2, entry);
    return residuesOf(line, () =>
      line.text.includes(marker) ? '; is a line break missing?' : lostMarkerHint(line, marker),
    );
  });
  checkLostMarkers(body, marker);
  return residues.join('');
}

function lostMarkerHint({ text }: Line, marker: string): string {
  return /^[A-Z*-]{15}|^[a-z*-]{15}/.test(text) ? '' : `; if this line is a name, it lost its '${marker}'`;
}

/** Text above the first header is a title, unless skipping it would lose a sequence. */
export function checkTitle({ number, text }: Line, marker: string, previous?: Line): void {
  const hasLongWord = /^[\d\s]*([A-Z*-]{15}|[a-z*-]{15}|[A-Z-]{10} [A-Z-]{10}|[a-z-]{10} [a-z-]{10})/.test(
    text,
  );
  const followsName = previous?.number === number - 1 && /^[A-Z*-]+$/.test(text);
  if (!(hasLongWord || followsName) || !/[a-z]/i.test(text) || /^[*-]+\s/.test(text)) return;
  throw new FormatError(`residues come before the first name; is a '${marker}' line missing?`, number);
}

/** A name of letters alone passes for residues. It shows as an odd lower-case line amid upper-case ones. */
function checkLostMarkers(body: readonly Line[], marker: string): void {
  const isUpperCase = ({ text }: Line): boolean => /^[A-Z*.~\d\s-]+$/.test(text);
  for (let i = 1; i + 1 < body.length; i++) {
    const [before, { text, number }, after] = [body[i - 1], body[i], body[i + 1]];
    const isOdd = text.length !== before.text.length && text.length !== after.text.length;
    if (isOdd && /[a-z]/.test(text) && isUpperCase(before) && isUpperCase(after)) {
      throw new FormatError(
        `${quote(text)} looks like a name that lost its '${marker}'; if it is residues, join it to the line above`,
        number,
      );
    }
  }
}

export function* writeFasta(
  rows: Iterable<Sequence>,
  { paint, lineWidth = LINE_WIDTH }: Style,
): Generator<string> {
  for (const row of rows) {
    let record = `>${headerOf(row)}`;
    for (let start = 0; start < row.letters.length; start += lineWidth) {
      record += `\n${paint(row.letters.slice(start, start + lineWidth))}`;
    }
    yield record;
  }
}
