import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../errors.js';

/** A symmetric substitution matrix of whole numbers over upper-case letters. */
export interface Matrix {
  name: string;
  letters: string;
  scores: number[][];
}

/** The largest size of a matrix entry or a gap penalty. */
export const MAX_SCORE = 1000;

const MAX_FILE_BYTES = 1 << 20;
const BUILT_IN = new URL('../../../matrices/', import.meta.url);

/** Loads a built-in matrix by name, in any case, or else a file in NCBI layout. */
export function loadMatrix(nameOrPath: string): Matrix {
  const names = readdirSync(BUILT_IN).sort();
  const name = nameOrPath.toUpperCase();
  if (names.includes(name)) return parseMatrix(readFileSync(new URL(name, BUILT_IN), 'utf8'), name);
  if (!existsSync(nameOrPath)) {
    throw new InputError(`matrix "${nameOrPath}" is neither a file nor one of ${names.join(', ')}`);
  }
  return { ...parseMatrix(readMatrixFile(nameOrPath), nameOrPath), name: basename(nameOrPath) };
}

function readMatrixFile(path: string): string {
  const refusal = (cause: string): InputError => new InputError(`matrix ${path}: ${cause}`);
  const stats = statSync(path);
  if (stats.isDirectory()) throw refusal('this is a folder, not a file');
  if (stats.size > MAX_FILE_BYTES) throw refusal('the file is over 1 MiB, too large for a matrix');
  if (!stats.isFile() && !stats.isFIFO()) throw refusal('this is not a regular file');
  try {
    const bytes = readFileSync(path);
    const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
    return new TextDecoder(encoding).decode(bytes);
  } catch (error) {
    throw refusal(`the file cannot be read (${(error as NodeJS.ErrnoException).code})`);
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
      if (!/^[+-]?\d+(\.0*)?$/.test(entry)) throw refusal(`${quoted(entry)} is not a whole number`, line);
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
