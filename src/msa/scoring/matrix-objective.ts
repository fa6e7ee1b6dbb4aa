import type { SequenceType } from '../../sequence.js';
import { ALPHABETS, encode, type Alphabet } from '../records/alphabet.js';
import { scaleOf, type Matrix } from './matrix.js';
import { POINTS_PER_SCORE, type GapPenalties, type Objective } from './objective.js';

/** Scores letters by a substitution matrix, in either case. A letter that the matrix lacks scores 0. */
export class MatrixObjective implements Objective {
  /** The matrix's name, and how it was rounded if it had to be. */
  readonly name: string;
  readonly lengths: readonly number[];
  readonly gaps: GapPenalties;
  readonly pointsPerScore: number;
  readonly top: number;
  readonly bottom: number;
  /** Each letter as its index in the matrix; one past the last index stands for every other letter. */
  readonly codes: readonly Uint8Array[];
  /** `points[a][b]`, by code. */
  readonly points: readonly Int32Array[];
  readonly alphabet: Alphabet;
  /** The alphabet's code for each of the matrix's. */
  readonly alphabetCodes: Uint8Array;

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
    this.top = Math.max(...this.points.map((row) => Math.max(...row)));
    this.bottom = Math.min(...this.points.map((row) => Math.min(...row)));
  }

  /** The same scores for the letters from `from[i]` up to `to[i]` of each sequence i. */
  slice(from: readonly number[], to: readonly number[]): MatrixObjective {
    const codes = this.codes.map((row, i) => row.subarray(from[i], to[i]));
    const lengths = codes.map(({ length }) => length);
    return Object.assign(Object.create(MatrixObjective.prototype) as MatrixObjective, this, {
      codes,
      lengths,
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
}
