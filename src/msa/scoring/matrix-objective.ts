import type { SequenceType } from '../../sequence.js';
import type { Layout, Subalignment } from '../layout.js';
import { ALPHABETS, encode, type Alphabet } from '../records/alphabet.js';
import { scaleOf, type Matrix } from './matrix.js';
import {
  POINTS_PER_SCORE,
  type ColumnScores,
  type GapPenalties,
  type LetterObjective,
  type Similarity,
} from './objective.js';

function countRow(counts: Int32Array, kinds: number, codes: Uint8Array, columns: Int32Array): void {
  for (let x = 0; x < codes.length; x++) counts[Math.imul(columns[x], kinds) + codes[x]]++;
}

/** Scores letters by a substitution matrix, in either case. A letter that the matrix lacks scores 0. */
export class MatrixObjective implements LetterObjective {
  /** The matrix's name, and how it was rounded if it had to be. */
  readonly name: string;
  readonly lengths: readonly number[];
  readonly gaps: GapPenalties;
  readonly pointsPerScore: number;
  readonly top: number;
  readonly bottom: number;
  readonly codes: readonly Uint8Array[];
  readonly points: readonly Int32Array[];
  readonly alphabet: Alphabet;
  readonly alphabetCodes: Uint8Array;
  private readonly bestByCode: number[];

  constructor(
    sequences: readonly string[],
    matrix: Matrix,
    { open, extend, endOpen, endExtend }: GapPenalties,
    type: SequenceType = 'protein',
  ) {
    const { scale, isExact } = scaleOf(matrix, Math.max(open, extend, endOpen, endExtend) / POINTS_PER_SCORE);
    this.name = isExact ? matrix.name : `${matrix.name} rounded to steps of ${1 / scale}`;
    this.pointsPerScore = scale * POINTS_PER_SCORE;
    this.gaps = {
      open: scale * open,
      extend: scale * extend,
      endOpen: scale * endOpen,
      endExtend: scale * endExtend,
    };
    const unknown = matrix.letters.length;
    const codeByLetter = new Uint8Array(128).fill(unknown);
    [...matrix.letters].forEach((letter, code) => {
      codeByLetter[letter.charCodeAt(0)] = codeByLetter[letter.toLowerCase().charCodeAt(0)] = code;
    });
    this.lengths = sequences.map((letters) => letters.length);
    const store = new Uint8Array(this.lengths.reduce((sum, length) => sum + length, 0));
    let end = 0;
    this.codes = sequences.map((letters) =>
      encode({ codes: codeByLetter }, letters, store.subarray(end, (end += letters.length))),
    );
    this.alphabet = ALPHABETS[type];
    this.alphabetCodes = encode(this.alphabet, [...matrix.letters, '?'].join(''));
    this.points = [
      ...matrix.scores.map((row) =>
        Int32Array.from([...row, 0], (score) => Math.round(score * scale) * POINTS_PER_SCORE),
      ),
      new Int32Array(unknown + 1),
    ];
    this.bestByCode = this.points.map((row) => Math.max(...row));
    this.top = Math.max(...this.bestByCode);
    this.bottom = Math.min(...this.points.map((row) => Math.min(...row)));
  }

  slice(from: readonly number[], to: readonly number[]): MatrixObjective {
    const codes = this.codes.map((row, i) => row.subarray(from[i], to[i]));
    const lengths = codes.map(({ length }) => length);
    const gaps = {
      ...this.gaps,
      startsAtCut: this.gaps.startsAtCut || from.some((x) => x > 0),
      finishesAtCut: this.gaps.finishesAtCut || to.some((x, i) => x < this.lengths[i]),
    };
    return Object.assign(Object.create(MatrixObjective.prototype) as MatrixObjective, this, {
      codes,
      lengths,
      gaps,
    });
  }

  match(i: number, x: number, j: number, y: number): number {
    return this.points[this.codes[i][x]][this.codes[j][y]];
  }

  matchRow(i: number, x: number, j: number, from: number, to: number, row: Int32Array): void {
    const points = this.points[this.codes[i][x]];
    const codes = this.codes[j];
    for (let y = from; y < to; y++) row[y - from] = points[codes[y]];
  }

  asMatrix(): this {
    return this;
  }

  asSparse(): undefined {
    return undefined;
  }

  bestMatch(i: number, x: number): number {
    return this.bestByCode[this.codes[i][x]];
  }

  letterCounts({ width, members, columns }: Subalignment): Int32Array {
    const kinds = this.points.length;
    const counts = new Int32Array(width * kinds);
    members.forEach((member, r) => countRow(counts, kinds, this.codes[member], columns[r]));
    return counts;
  }

  columnScores(first: Subalignment, second: Subalignment): ColumnScores {
    const kinds = this.points.length;
    const firstCounts = this.letterCounts(first);
    const secondCounts = this.letterCounts(second);
    const { width } = second;
    // The points of one letter against each column of the second part.
    const against = new Int32Array(kinds * width);
    for (let b = 0; b < width; b++) {
      for (let other = 0; other < kinds; other++) {
        const count = secondCounts[b * kinds + other];
        if (count === 0) continue;
        const points = this.points[other];
        for (let code = 0; code < kinds; code++) against[code * width + b] += count * points[code];
      }
    }
    return {
      cells: kinds * width,
      fill(a, from, to, row) {
        let isEmpty = true;
        for (let code = 0; code < kinds; code++) {
          const count = firstCounts[a * kinds + code];
          if (count === 0) continue;
          const start = code * width;
          // The first part is mostly one row, and a copy is much quicker than the loop.
          if (isEmpty && count === 1) row.set(against.subarray(start + from, start + to), from);
          else if (isEmpty) for (let b = from; b < to; b++) row[b] = count * against[start + b];
          else for (let b = from; b < to; b++) row[b] += count * against[start + b];
          isEmpty = false;
        }
        if (isEmpty) row.fill(0, from, to);
      },
    };
  }

  matchPointsByColumn({ width, columns }: Layout): Float64Array {
    const kinds = this.points.length;
    const counts = this.letterCounts({ width, columns, members: columns.map((_, i) => i) });
    const sums = new Float64Array(width);
    for (let column = 0, start = 0; column < width; column++, start += kinds) {
      for (let code = 0; code < kinds; code++) {
        const count = counts[start + code];
        if (count === 0) continue;
        const points = this.points[code];
        let sum = ((count - 1) / 2) * points[code];
        for (let other = 0; other < code; other++) sum += counts[start + other] * points[other];
        sums[column] += count * sum;
      }
    }
    return sums;
  }

  /** The match points that two rows of a layout earn, per letter. */
  similarity(layout?: Layout): Similarity | undefined {
    if (!layout) return undefined;
    const { codes, points, lengths } = this;
    const codeByColumn = new Int16Array(layout.width);
    return (i) => {
      codeByColumn.fill(-1);
      layout.columns[i].forEach((column, x) => (codeByColumn[column] = codes[i][x]));
      return (j) => {
        const [columns, others] = [layout.columns[j], codes[j]];
        let sum = 0;
        for (let y = 0; y < others.length; y++) {
          const code = codeByColumn[columns[y]];
          if (code >= 0) sum += points[code][others[y]];
        }
        return sum / Math.max(1, Math.min(lengths[i], lengths[j]));
      };
    };
  }
}
