import { readSmallFile } from '#host';
import { assetsIn, assetText } from '../../runtime/assets.js';
import { InputError } from '../../errors.js';

/** A symmetric substitution matrix over upper-case letters. */
export interface Matrix {
  name: string;
  letters: string;
  scores: number[][];
}

/** The largest size of a matrix entry or a gap penalty. */
export const MAX_SCORE = 1000;

const MAX_FILE_BYTES = 1 << 20;

/** Each turns some decimals into whole numbers. */
const SCALES = [1, 2, 4, 5, 10, 20, 25, 50, 100, 200, 250, 500, 1000];

/**
 * The least factor that makes every entry whole, so that all sums are exact. If the entries or the largest
 * penalty would pass `MAX_SCORE` by then, it is the greatest factor that fits, and the entries are rounded.
 */
export function scaleOf({ scores }: Matrix, largestPenalty: number): { scale: number; isExact: boolean } {
  const entries = scores.flat();
  const largest = Math.max(largestPenalty, ...entries.map(Math.abs));
  const fitting = SCALES.filter((scale) => scale === 1 || scale * largest <= MAX_SCORE);
  const exact = fitting.find((scale) =>
    entries.every((entry) => Math.round(entry * scale) / scale === entry),
  );
  return { scale: exact ?? fitting[fitting.length - 1], isExact: exact !== undefined };
}

/** Parsed once, since a batch asks for the same one for every family. */
const builtIn: Record<string, Matrix> = {};

/** Loads a built-in matrix by name, in any case, or else a file in NCBI layout. */
export function loadMatrix(nameOrPath: string): Matrix {
  const names = assetsIn('matrices');
  const name = nameOrPath.toUpperCase();
  if (names.includes(name)) return (builtIn[name] ??= parseMatrix(assetText(`matrices/${name}`), name));
  const bytes = readMatrixFile(nameOrPath);
  if (!bytes) throw new InputError(`matrix "${nameOrPath}" is neither a file nor one of ${names.join(', ')}`);
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  const matrix = parseMatrix(new TextDecoder(encoding).decode(bytes), nameOrPath);
  return { ...matrix, name: nameOrPath.replace(/.*[/\\]/s, '') };
}

function readMatrixFile(path: string): Uint8Array | undefined {
  try {
    return readSmallFile(path, MAX_FILE_BYTES);
  } catch (error) {
    throw new InputError(`matrix ${path}: ${(error as Error).message}`);
  }
}

/** NCBI layout: `#` comments, a line of column letters, then one row per letter, in any order. */
export function parseMatrix(text: string, name: string): Matrix {
  const refusal = (cause: string, line?: number): InputError =>
    new InputError(`matrix ${name}${line === undefined ? '' : `, line ${line}`}: ${cause}`);
  const quoted = (field: string): string => JSON.stringify(field.slice(0, 20));
  const [header, ...rows] = text
    .split(/\r\n|\r|\n/)
    .map((line, index) => ({
      line: index + 1,
      fields: line.replace(/#.*/s, '').toUpperCase().match(/\S+/g) ?? [],
    }))
    .filter(({ fields }) => fields.length > 0);
  if (header === undefined) throw refusal('the file is empty');

  const columns: string[] = header.fields;
  columns.forEach((letter, column) => {
    if (!/^[A-Z*?.-]$/.test(letter)) {
      throw refusal(`expected a line of column letters, found ${quoted(letter)}`, header.line);
    }
    if (columns.indexOf(letter) < column) throw refusal(`column ${letter} appears twice`, header.line);
  });

  const scores = new Array<number[]>(columns.length);
  for (const { line, fields } of rows) {
    const [letter = '', ...entries] = fields;
    const row = columns.indexOf(letter);
    if (row < 0) throw refusal(`the row starts with ${quoted(letter)}, which is not a column letter`, line);
    if (scores[row] !== undefined) throw refusal(`row ${letter} appears twice`, line);
    if (entries.length !== columns.length) {
      throw refusal(`row ${letter} has ${entries.length} entries for ${columns.length} columns`, line);
    }
    scores[row] = entries.map((entry) => {
      if (!/^[+-]?(\d+\.?\d*|\.\d+)(E[+-]?\d+)?$/.test(entry))
        throw refusal(`${quoted(entry)} is not a number`, line);
      if (Math.abs(Number(entry)) > MAX_SCORE) {
        throw refusal(`${quoted(entry)} is outside -${MAX_SCORE} to ${MAX_SCORE}`, line);
      }
      return Number(entry);
    });
  }

  columns.forEach((letter, a) => {
    if (scores[a] === undefined) throw refusal(`row ${letter} is missing`);
    for (let b = 0; b < a; b++) {
      if (scores[a][b] === scores[b][a]) continue;
      const other = columns[b];
      throw refusal(
        `not symmetric: ${letter}/${other} is ${scores[a][b]} but ${other}/${letter} is ${scores[b][a]}`,
      );
    }
  });
  return { name, letters: columns.join(''), scores };
}
