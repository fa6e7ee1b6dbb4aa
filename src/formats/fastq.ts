import { append, checkCount, entryOfHeader, type Contents, type Entry } from './entries.js';
import { FormatError, LineReader, quote, type Text } from './lines.js';

/** A record is `@name`, letters, `+`, and a quality for each letter. Qualities are counted, and dropped. */
export function readFastq(text: Text): Contents {
  const lines = new LineReader(text);
  const entries: Entry[] = [];
  for (let line; (line = lines.next());) {
    if (!line.text.startsWith('@')) {
      if (entries.length === 0 || line.text.startsWith('#')) continue;
      throw new FormatError(`a FASTQ record starts with '@', not ${quote(line.text)}`, line.number);
    }
    const entry = entryOfHeader(line.text.slice(1), line.number);
    checkCount(entries.push(entry), line.number);
    while ((line = lines.next()) && !line.text.startsWith('+')) append(entry, line);
    // A line of qualities may start with '@' or '+', so only their count tells where they end.
    let qualities = 0;
    while (qualities < entry.letters.length && (line = lines.next())) qualities += line.text.length;
    if (qualities !== entry.letters.length) {
      const cause = `has ${entry.letters.length} letters but ${qualities} qualities`;
      throw new FormatError(`the FASTQ record ${quote(entry.name)} ${cause}`, entry.line);
    }
  }
  return { entries };
}
