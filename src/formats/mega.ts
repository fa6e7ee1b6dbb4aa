// MEGA's text format: commands from '!' to ';', and rows that start with '#name', whole or interleaved.
import { append, checkCount, checkEqualLengths, type Contents, type Entry } from './entries.js';
import { FormatError, isRemark, linesOf, splitFirstWord, type Line, type Text } from './lines.js';
import { settingIn, symbolTranslator } from './settings.js';

export const MEGA_HEADER = /^#mega\b(?!\S)/i;

/** A name may end with its group, or other facts, in braces. */
const NAME_AND_GROUP = /^(.*?)(?:_?(\{.*\}))?$/;

/** Comments are in square brackets, which nest. Those of MEGA 1 are in double quotes. */
function* uncommentedLines(text: Text): Generator<Line> {
  let depth = 0;
  for (const line of linesOf(text)) {
    let kept = '';
    for (const [part] of line.text.matchAll(/"[^"]*"|[^[\]"]+|./g)) {
      if (part === '[') depth++;
      else if (depth > 0) depth -= Number(part === ']');
      else if (!part.startsWith('"')) kept += part;
    }
    if (kept.trim()) yield { ...line, text: kept.trim() };
  }
  if (depth > 0) throw new FormatError("a comment never ends: a ']' is missing");
}

export function readMega(text: Text): Contents {
  const entries = new Map<string, Entry>();
  let entry: Entry | undefined;
  let [hasBegun, command, settings] = [false, '', ''];
  let translate = symbolTranslator({});
  for (const line of uncommentedLines(text)) {
    let residues = line.text;
    if (MEGA_HEADER.test(line.text) && entry)
      return { ...checked([...entries.values()], settings), hasMore: true };
    if (!hasBegun || isRemark(line)) {
      hasBegun ||= MEGA_HEADER.test(line.text);
      continue;
    }
    if (line.text.startsWith('#')) {
      const [word, rest] = splitFirstWord(line.text.slice(1));
      const [, name, description] = NAME_AND_GROUP.exec(word)!;
      entry = entries.get(name) ?? { name, description, letters: '', line: line.number };
      checkCount(entries.set(name, entry).size, line.number);
      [residues, command] = [rest, ''];
    } else if (command || line.text.startsWith('!')) {
      // A title often lacks its semicolon.
      command = line.text.startsWith('!') ? line.text : `${command} ${line.text}`;
      if (!command.includes(';')) continue;
      if (/^!\s*format/i.test(command)) settings = command.replace(';', ' ');
      if (/^dist/i.test(settingIn(settings, 'datatype') ?? '')) {
        throw new FormatError('this MEGA file holds distances, not sequences', line.number);
      }
      const [gap, missing, match] = ['indel', 'missing', 'identical|matchchar'].map((key) =>
        settingIn(settings, key),
      );
      [translate, command] = [symbolTranslator({ gap, missing, match }), ''];
      continue;
    }
    if (entry) append(entry, { ...line, text: translate(residues) });
  }
  return checked([...entries.values()], settings);
}

function checked(entries: Entry[], settings: string): Contents {
  checkEqualLengths(entries, 'a row is cut short, or its name is repeated or has a space');
  const stated = Number(settingIn(settings, 'nseqs|ntaxa') ?? entries.length);
  if (entries.length < stated) throw new FormatError(`${entries.length} rows, but NSeqs is ${stated}`);
  return { entries, dots: 'match' };
}
