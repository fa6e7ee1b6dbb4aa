import { headerOf, type Sequence } from '../sequence.js';
import { ANNOTATION_NAME } from './a3m.js';
import { parseCleanFasta } from './biojs.js';
import type { Style } from './blocks.js';
import { append, checkCount, entryOfHeader, residuesOf, type Contents, type Entry } from './entries.js';
import { FormatError, isRemark, LineReader, quote, type Line, type Text } from './lines.js';
import { isNewick, NEWICK_START } from './newick.js';
import type { Rules } from './reading.js';

const LINE_WIDTH = 60;
const COMMENT = /^[;#]/;

/** Nearly every record is so: lines of residues in one case, up to the next header. They need no more checks. */
const PLAIN_RESIDUES = /^(?:[A-Z]*|[A-Z*-]*|[a-z*-]*)$/;

/**
 * The BioJS parser rewrites names and accepts any residue. So it gets checked lines under blank headers, and
 * the real headers are kept apart. `marker` starts a header.
 */
export function readFasta(text: Text, { anySymbol }: Rules, marker = '>'): Contents {
  const lines = new LineReader(text);
  const entries: Entry[] = [];
  const skipped: string[] = [];
  const residuesIn = anySymbol ? symbolsOf : (line: Line) => checkedResidues(line, marker);

  /** Returns the next header. */
  function readBody(entry: Entry): Line | undefined {
    entry.letters = lines.takeJoined(marker, PLAIN_RESIDUES) ?? '';
    let line: Line | undefined, previous: Line | undefined, beforePrevious: Line | undefined;
    while ((line = lines.next()) && !line.text.startsWith(marker)) {
      if ((anySymbol ? isRemark(line) : COMMENT.test(line.text)) || ANNOTATION_NAME.test(entry.name))
        continue;
      if (NEWICK_START.test(line.text) && !anySymbol) return skipTree(line);
      append(entry, line, residuesIn);
      if (beforePrevious && previous && !anySymbol) checkLostMarker(beforePrevious, previous, line, marker);
      [beforePrevious, previous] = [previous, line];
    }
    return line;
  }

  /** HyPhy and others put the tree after the last record. */
  function skipTree(first: Line): Line | undefined {
    let tree = first.text;
    let line;
    while ((line = lines.next()) && !line.text.startsWith(marker)) tree += `\n${line.text}`;
    if (!isNewick(tree))
      throw new FormatError(`${quote(first.text)} is neither residues nor a tree`, first.number);
    skipped.push('a tree');
    return line;
  }

  for (let line = skipTitle(lines, marker); line;) {
    const entry = entryOfHeader(lines.untrimmed.trimStart().slice(1), line.number);
    line = readBody(entry);
    if (ANNOTATION_NAME.test(entry.name)) {
      skipped.push(entry.name);
      continue;
    }
    entry.letters = parseCleanFasta(['>', entry.letters])[0].seq;
    checkCount(entries.push(entry), entry.line);
  }
  return { entries, skipped, mayOmitInsertGaps: true, ...(anySymbol && { dots: 'residue' }) };
}

/** BAliBASE 1 keeps unaligned sequences as FASTA with `#` for `>`. */
export function readBalibaseSequences(text: Text, rules: Rules): Contents {
  return readFasta(text, rules, '#');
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

const symbolsOf = ({ text }: Line): string => text.replace(/\s+/g, '');

function checkedResidues(line: Line, marker: string): string {
  return residuesOf(line, () =>
    line.text.includes(marker) ? '; is a line break missing?' : lostMarkerHint(line, marker),
  );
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
function checkLostMarker(before: Line, { text, number }: Line, after: Line, marker: string): void {
  const isUpperCase = (line: Line): boolean => /^[A-Z*.~\d\s-]+$/.test(line.text);
  const isOdd = text.length !== before.text.length && text.length !== after.text.length;
  if (!(isOdd && /[a-z]/.test(text) && isUpperCase(before) && isUpperCase(after))) return;
  throw new FormatError(
    `${quote(text)} looks like a name that lost its '${marker}'; if it is residues, join it to the line above`,
    number,
  );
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
