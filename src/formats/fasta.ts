import type { Sequence } from '../sequence.js';
import { parseCleanFasta } from './biojs.js';
import { piecesOf, type Style } from './blocks.js';
import { checkCount, checkLength, entryOfHeader, residuesOf, type Contents, type Entry } from './entries.js';
import { FormatError, linesOf, quote, type Line } from './lines.js';

const LINE_WIDTH = 60;
const COMMENT = /^[;#]/;

/**
 * The BioJS parser rewrites names and accepts any residue. So it gets checked lines with numbers for
 * headers, and the real headers are put back afterwards. `marker` starts a header.
 */
export function readFasta(text: string, marker = '>'): Contents {
  const headers = checkedHeaders(text, marker);
  checkLostMarkers(text, marker);
  const clean: string[] = [];
  let count = 0;
  for (const line of linesOf(text)) {
    if (line.text.startsWith(marker)) clean.push(`>${count++}`);
    else if (count > 0 && !COMMENT.test(line.text)) clean.push(residuesOf(line));
  }
  return { entries: parseCleanFasta(clean).map(({ name, seq }) => ({ ...headers[+name], letters: seq })) };
}

/** BAliBASE 1 keeps unaligned sequences as FASTA with `#` for `>`. */
export function readBalibaseSequences(text: string): Contents {
  return readFasta(text, '#');
}

/** Checks every line but keeps no residues, so that refusing a large file takes little memory. */
function checkedHeaders(text: string, marker: string): Entry[] {
  const headers: Entry[] = [];
  let title: Line | undefined;
  let length = 0;
  for (const line of linesOf(text)) {
    const header = headers.at(-1);
    if (line.text.startsWith(marker)) {
      checkCount(headers.push(entryOfHeader(line.text.slice(1), line.number)), line.number);
      length = 0;
    } else if (COMMENT.test(line.text)) {
      continue;
    } else if (!header) {
      checkTitle(line, marker, title);
      title = line;
    } else {
      checkLength(line.text.length / 2, header);
      const hint = line.text.includes(marker) ? '; is a line break missing?' : lostMarkerHint(line, marker);
      checkLength((length += residuesOf(line, hint).length), header);
    }
  }
  return headers;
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
function checkLostMarkers(text: string, marker: string): void {
  const isUpperCase = (line: string): boolean => /^[A-Z*.~\d\s-]+$/.test(line);
  let [before, middle] = ['', ''];
  let middleNumber = 0;
  let inRecords = false;
  for (const { number, text: after } of linesOf(text)) {
    inRecords ||= after.startsWith(marker);
    if (!inRecords || (COMMENT.test(after) && !after.startsWith(marker))) continue;
    const isOdd = middle.length !== before.length && middle.length !== after.length;
    if (isOdd && !middle.startsWith(marker) && /[a-z]/.test(middle) && [before, after].every(isUpperCase)) {
      throw new FormatError(
        `${quote(middle)} looks like a name that lost its '${marker}'; if it is residues, join it to the line above`,
        middleNumber,
      );
    }
    [before, middle, middleNumber] = [middle, after, number];
  }
}

export function writeFasta(rows: readonly Sequence[], { paint }: Style): string[] {
  return rows.flatMap(({ name, description, letters }) => [
    description ? `>${name} ${description}` : `>${name}`,
    ...piecesOf(letters, LINE_WIDTH).map(paint),
  ]);
}
