// A large file is cut between its records where the format allows, so that its text is never held whole.
import { formatOf, type Format } from './detect.js';
import type { Contents } from './entries.js';
import { countLines, FormatError, isBlank, type Text } from './lines.js';
import type { Rules } from './reading.js';

function readPart(text: Text, format: Format, rules: Rules, linesBefore: number): Contents {
  try {
    const contents = format.read(text, rules);
    for (const entry of contents.entries) entry.line += linesBefore;
    return contents;
  } catch (error) {
    if (error instanceof FormatError && error.line) error.line += linesBefore;
    throw error;
  }
}

/** The format that the start of a file shows, if it is one whose records stand alone. */
function separableFormatOf(start: Text): Format | undefined {
  try {
    const format = formatOf(start);
    return format.recordStart && format;
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
  }
}

/** `checkHeld` hears how much text waits to be read, and may refuse it. */
export async function* readParts(
  pieces: AsyncIterable<string>,
  rules: Rules,
  checkHeld: (characters: number) => void,
): AsyncGenerator<Contents> {
  let held: string[] = [];
  let [heldCharacters, linesBefore] = [0, 0];
  let format: Format | undefined;
  let isDetected = false;
  for await (let piece of pieces) {
    if (!isDetected && heldCharacters > 0) [format, isDetected] = [separableFormatOf(held), true];
    const hasText = !isBlank(piece);
    const cut = hasText && format?.recordStart ? piece.search(format.recordStart) : -1;
    if (format && cut >= 0) {
      held.push(piece.slice(0, cut));
      yield readPart(held, format, rules, linesBefore);
      for (const text of held) linesBefore += countLines(text);
      [held, heldCharacters, piece] = [[], 0, piece.slice(cut)];
    }
    held.push(piece);
    if (hasText) checkHeld((heldCharacters += piece.length));
  }
  yield readPart(held, format ?? formatOf(held), rules, linesBefore);
}
