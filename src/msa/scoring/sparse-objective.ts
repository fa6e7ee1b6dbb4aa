import { letterCount, type Layout, type Subalignment } from '../layout.js';
import { firstLetters, ownersOf, SparseScoresBuilder, sureness, type SparseScores } from './sparse-scores.js';
import type { ColumnScores, GapPenalties, ListedObjective, PairScores, Similarity } from './objective.js';

function rangeOf(weights: Float32Array): { top: number; bottom: number } {
  let top = 0;
  let bottom = 0;
  for (let entry = 0; entry < weights.length; entry++) {
    if (weights[entry] > top) top = weights[entry];
    if (weights[entry] < bottom) bottom = weights[entry];
  }
  return { top, bottom };
}

/** Lists the matches that score, in whole points. Every other match scores 0. */
export class SparseObjective implements ListedObjective {
  readonly top: number;
  readonly bottom: number;
  readonly first: Int32Array;

  constructor(
    readonly lengths: readonly number[],
    readonly matches: SparseScores,
    readonly gaps: GapPenalties,
  ) {
    const { top, bottom } = rangeOf(matches.weights);
    this.top = top + (top % 2);
    this.bottom = bottom;
    this.first = firstLetters(lengths);
  }

  /** The same scores as any other objective. */
  static of(objective: PairScores): SparseObjective {
    const { lengths } = objective;
    const first = firstLetters(lengths);
    const matches = new SparseScoresBuilder(first[lengths.length]);
    for (let i = 0; i < lengths.length; i++) {
      for (let j = i + 1; j < lengths.length; j++) {
        for (let x = 0; x < lengths[i]; x++) {
          for (let y = 0; y < lengths[j]; y++) {
            const points = objective.match(i, x, j, y);
            if (points !== 0) matches.add(first[i] + x, first[j] + y, points);
          }
        }
      }
    }
    return new SparseObjective(lengths, matches.build(), objective.gaps);
  }

  match(i: number, x: number, j: number, y: number): number {
    const { starts, partners, weights } = this.matches;
    const letter = this.first[i] + x;
    const partner = this.first[j] + y;
    const entry = this.firstEntryFrom(letter, partner);
    return entry < starts[letter + 1] && partners[entry] === partner ? weights[entry] : 0;
  }

  matchRow(i: number, x: number, j: number, from: number, to: number, row: Int32Array): void {
    const { starts, partners, weights } = this.matches;
    const letter = this.first[i] + x;
    const lowest = this.first[j] + from;
    row.fill(0, 0, Math.max(0, to - from));
    for (let entry = this.firstEntryFrom(letter, lowest); entry < starts[letter + 1]; entry++) {
      if (partners[entry] - lowest >= to - from) break;
      row[partners[entry] - lowest] = weights[entry];
    }
  }

  asMatrix(): undefined {
    return undefined;
  }

  asSparse(): this {
    return this;
  }

  bestMatch(i: number, x: number): number {
    const { starts, weights } = this.matches;
    const letter = this.first[i] + x;
    let best = 0;
    for (let entry = starts[letter]; entry < starts[letter + 1]; entry++)
      best = Math.max(best, weights[entry]);
    return best;
  }

  columnScores(first: Subalignment, second: Subalignment): ColumnScores {
    const { starts, partners, weights } = this.matches;
    const secondColumns = this.columnsByLetter(second);
    const lettersByColumn = Array.from({ length: first.width }, (): number[] => []);
    first.members.forEach((member, r) => {
      first.columns[r].forEach((column, x) => lettersByColumn[column].push(this.first[member] + x));
    });
    return {
      cells: Math.ceil((letterCount(first) * partners.length) / secondColumns.length),
      fill(a, from, to, row) {
        row.fill(0, from, to);
        for (const letter of lettersByColumn[a]) {
          for (let entry = starts[letter], end = starts[letter + 1]; entry < end; entry++) {
            const b = secondColumns[partners[entry]];
            if (b >= from && b < to) row[b] += weights[entry];
          }
        }
      },
    };
  }

  /** Visits in rising order the pairs of columns whose matches score, with the sum of their points. */
  forEachColumnMatch(
    first: Subalignment,
    second: Subalignment,
    visit: (a: number, b: number, points: number) => void,
  ): void {
    const { starts, partners, weights } = this.matches;
    const secondColumns = this.columnsByLetter(second);
    const passed = new Int32Array(first.members.length);
    const row = new Float64Array(second.width);
    for (let a = 0; a < first.width; a++) {
      let from = row.length;
      let to = 0;
      for (let r = 0; r < passed.length; r++) {
        if (passed[r] === first.columns[r].length || first.columns[r][passed[r]] !== a) continue;
        const letter = this.first[first.members[r]] + passed[r]++;
        for (let entry = starts[letter], end = starts[letter + 1]; entry < end; entry++) {
          const b = secondColumns[partners[entry]];
          if (b < 0) continue;
          row[b] += weights[entry];
          from = Math.min(from, b);
          to = Math.max(to, b + 1);
        }
      }
      for (let b = from; b < to; b++) {
        if (row[b] > 0) visit(a, b, row[b]);
        row[b] = 0;
      }
    }
  }

  matchPointsByColumn(layout: Layout): Float64Array {
    const { starts, partners, weights } = this.matches;
    const columns = this.columnsByLetter({ ...layout, members: layout.columns.map((_, i) => i) });
    const sums = new Float64Array(layout.width);
    for (let letter = 0; letter < columns.length; letter++) {
      for (let entry = starts[letter]; entry < starts[letter + 1] && partners[entry] < letter; entry++) {
        if (columns[partners[entry]] === columns[letter]) sums[columns[letter]] += weights[entry];
      }
    }
    return sums;
  }

  similarity(): Similarity {
    const owners = ownersOf(this.first);
    return (i) => {
      const row = sureness(this.matches, this.first, owners, i);
      return (j) => row[j];
    };
  }

  /** The column of each letter of the family, or -1 outside the part. */
  private columnsByLetter({ members, columns }: Subalignment): Int32Array {
    const byLetter = new Int32Array(this.first[this.lengths.length]).fill(-1);
    members.forEach((member, r) => byLetter.set(columns[r], this.first[member]));
    return byLetter;
  }

  private firstEntryFrom(letter: number, partner: number): number {
    const { starts, partners } = this.matches;
    let low = starts[letter];
    let high = starts[letter + 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (partners[middle] < partner) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
