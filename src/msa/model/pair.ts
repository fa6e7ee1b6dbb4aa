// Two sides as the model sees them: which model reads them, and which of their columns it matches.
import { findStretches } from '../profile/anchors.js';
import {
  addMatches,
  heaviestIndices,
  inColumns,
  matchCount,
  type ShiftCosts,
  type Shifts,
  type Stretch,
} from '../profile/stretches.js';
import { closenessOfPair } from '../tree/closeness.js';
import { mayFold, needsDepth } from './depth.js';
import type { Genes, Range } from './features.js';
import { BREAK_COST, shiftCostsOf } from './gap-costs.js';
import type { Models } from './model.js';
import { DEEP_COLUMNS, matchesOf } from './network.js';
import type { Matches } from './pair-table.js';
import { readingOf, type Side } from './side.js';
import { bandOf, CLOSE, divide, type Window } from './windows.js';

/** In a pair too long for the deep model, closeness is judged on so many columns to either side of a window. */
const CLOSENESS_CONTEXT = 1000;

/** Outweighs the dearest gap. */
const CORNER_WEIGHT = 100;

/** A window's chain must meet the settled stretches beside it, or it could hide a gap there for nothing. */
function holdCorners(
  { count, places, probabilities }: Matches,
  { rows, columns, follows, precedes }: Window,
): void {
  const last = 3 * count - 3;
  if (follows && places[0] === 0 && places[1] === 0) probabilities[2] += CORNER_WEIGHT;
  if (precedes && places[last] === rows[1] - rows[0] - 1 && places[last + 1] === columns[1] - columns[0] - 1)
    probabilities[last + 2] += CORNER_WEIGHT;
}

/** Most close pairs need no table, so what only a table needs is worked out when it is first asked for. */
export class Pair {
  private folds?: boolean;

  constructor(
    private readonly models: Models,
    private readonly first: Side,
    private readonly second: Side,
    private knownCloseness?: number,
  ) {}

  get closeness(): number {
    const { first, second } = this;
    return (this.knownCloseness ??= closenessOfPair(first.profile.alphabet, first.codes, second.codes));
  }

  posteriors(): Matches {
    const [rows, columns] = [this.first, this.second].map(({ codes }): Range => [0, codes.length]);
    return this.tableOf({ rows, columns, stretches: this.anchored() }).matches;
  }

  /** The matches in columns of the profiles, and the share of them that is expected to be wrong. */
  bestMatches(anchored: readonly Stretch[] = this.anchored()): { matched: Stretch[]; doubt: number } {
    const { first, second } = this;
    if (first.codes.length === 0 || second.codes.length === 0) return { matched: [], doubt: 1 };
    const matched: Stretch[] = [];
    let wrong = 0;
    for (const part of divide(anchored, first.codes.length, second.codes.length)) {
      if ('length' in part) matched.push(part);
      else wrong += this.alignWindow(part, matched);
    }
    const doubt = matched.length === 0 ? 1 : wrong / matchCount(matched);
    return { matched: inColumns(matched, first.columns, second.columns), doubt };
  }

  private anchored(): Stretch[] {
    return findStretches(this.first.profile.alphabet, this.first.codes, this.second.codes);
  }

  /** Adds the window's best matches, and gives how many of them are expected to be wrong. */
  private alignWindow(window: Window, matched: Stretch[]): number {
    const { rows, columns } = window;
    const { matches, shiftCosts } = this.tableOf(window);
    const { places, probabilities } = matches;
    holdCorners(matches, window);
    const indices = heaviestIndices(matches, columns[1] - columns[0], BREAK_COST, shiftCosts);
    let wrong = 0;
    for (let n = 0; n < indices.length; n++) {
      const match = 3 * indices[n];
      addMatches(matched, rows[0] + places[match], columns[0] + places[match + 1]);
      wrong += Math.max(0, 1 - probabilities[match + 2]);
    }
    return wrong;
  }

  private tableOf(window: Window): { matches: Matches; shiftCosts?: ShiftCosts } {
    const { models } = this;
    const sides = [this.first, this.second];
    const closeness = this.closenessAround(window);
    const folds = (this.folds ??= mayFold(models, sides));
    const model = closeness < CLOSE && needsDepth(sides, folds) ? models.deep : models.quick;
    const first = readingOf(model, this.first, window.rows);
    const second = readingOf(model, this.second, window.columns);
    const band = bandOf(window.stretches, first.width, second.width, closeness);
    const matches = matchesOf(model, first, second, closeness, band);
    if (folds || !first.genes || !second.genes) return { matches };
    // A consensus can have a letter twice, to either side of an insertion, so its frame is that of the profile.
    const shiftsOf = (genes: Genes, { columns }: Side, range: Range): Shifts => ({
      costs: shiftCostsOf(genes),
      columns: columns.subarray(...range),
    });
    return {
      matches,
      shiftCosts: [
        shiftsOf(first.genes, this.first, window.rows),
        shiftsOf(second.genes, this.second, window.columns),
      ],
    };
  }

  private closenessAround({ rows, columns }: Window): number {
    const { first, second } = this;
    if (Math.max(first.codes.length, second.codes.length) <= DEEP_COLUMNS) return this.closeness;
    const around = ({ codes }: Side, [from, to]: Range): Uint8Array =>
      codes.subarray(Math.max(0, from - CLOSENESS_CONTEXT), to + CLOSENESS_CONTEXT);
    return closenessOfPair(first.profile.alphabet, around(first, rows), around(second, columns));
  }
}
