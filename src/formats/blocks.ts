// Clustal, MSF and Stockholm lay an alignment out in blocks, in which each row starts with its name.
import type { SequenceType } from '../sequence.js';
import { append, checkCount, duplicateName, type Entry } from './entries.js';
import { FormatError, quote, splitFirstWord, type Line } from './lines.js';

/** Joins the rows of successive blocks by name. A blank line or `endBlock` ends a block. */
export class BlockReader {
  readonly entries = new Map<string, Entry>();
  private readonly linesInBlock = new Map<string, number>();
  private lastLine = 0;

  addRow({ number, text }: Line): void {
    if (number > this.lastLine + 1) this.endBlock();
    this.lastLine = number;
    const [name, residues] = splitFirstWord(text);
    if (!residues && !this.entries.has(name)) {
      throw new FormatError(`the row ${quote(name)} is empty or has no name`, number);
    }
    if (this.linesInBlock.has(name)) throw duplicateName(name, this.linesInBlock.get(name)!, number);
    this.linesInBlock.set(name, number);
    if (!this.entries.has(name)) this.entries.set(name, { name, letters: '', line: number });
    checkCount(this.entries.size, number);
    append(this.entries.get(name)!, { number, text: residues });
  }

  /** Passes a line that is part of the block but no row. */
  skip({ number }: Line): void {
    if (number === this.lastLine + 1) this.lastLine = number;
  }

  endBlock(): void {
    this.linesInBlock.clear();
  }
}

/** What a writer needs beside the rows. */
export interface Style {
  type: SequenceType;
  /** Colours a run of residues. */
  paint: (residues: string) => string;
  /** Clustal's first line, in place of our own. */
  title?: string;
  /** Residues to a line, in FASTA and Clustal. */
  lineWidth?: number;
  /** Lines end with the number of the row's residues so far: in Clustal if asked, and in a figure by default. */
  countsResidues?: boolean;
  /** By column, from 0 to 1. */
  confidence?: ArrayLike<number>;
  /** The columns that a figure shows, from 1. */
  columns?: readonly [first: number, last: number];
}

/** The names, padded so that all residues start in one column. */
export function labelsOf(rows: readonly { name: string }[], spaces: number, leastWidth = 0): string[] {
  const lengths = rows.map(({ name }) => [...name].length);
  const width = lengths.reduce((widest, length) => Math.max(widest, length + spaces), leastWidth);
  return rows.map(({ name }, i) => name + ' '.repeat(width - lengths[i]));
}

export function piecesOf(text: string, size: number): string[] {
  return Array.from({ length: Math.ceil(text.length / size) }, (_, i) =>
    text.slice(i * size, (i + 1) * size),
  );
}
