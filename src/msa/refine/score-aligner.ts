import type { Meter } from '../../runtime/meter.js';
import { findAnchors } from '../profile/anchors.js';
import { letterCount, type Layout, type Subalignment } from '../layout.js';
import { bandAroundMerge, bandThrough, cellCount, fittedBand, type Band } from '../profile/band.js';
import { bestMerge } from './best-merge.js';
import type { LetterObjective, ColumnScores, Objective } from '../scoring/objective.js';
import { gapCost, gapProfileOf } from '../scoring/gap-profile.js';
import { extractRows, mergeRows, layoutOfWhole } from '../profile/subalignment.js';
import type { Merge } from '../profile/merge.js';
import { chainOf } from '../profile/stretches.js';

/** Larger tables are narrowed to the surroundings of anchors. */
const WHOLE_TABLE_CELLS = 4e6;
/** What anchors leave open is cut to a strip of about this many cells, one byte each. */
const MAX_STRIP_CELLS = 64e6;
const ANCHOR_RADIUS = 48;
const WORK_PER_CELL = 7;

/** The commonest letter of each column, as the alphabet codes it. */
function consensus(objective: LetterObjective, part: Subalignment): Uint8Array {
  const alphabet = objective.points.length;
  const counts = objective.letterCounts(part);
  const codes = new Uint8Array(part.width);
  for (let column = 0; column < part.width; column++) {
    const start = column * alphabet;
    for (let code = 1; code < alphabet; code++) {
      if (counts[start + code] > counts[start + codes[column]]) codes[column] = code;
    }
  }
  return codes.map((code) => objective.alphabetCodes[code]);
}

/** Adds up a merge's match points as their rows are filled. Each must be filled once, with the merge inside the band. */
class MatchTally implements ColumnScores {
  readonly cells: number;
  points = 0;
  /** For each column of the first part, the second's that it is matched to, or -1. */
  private readonly partners: Int32Array;

  constructor(
    private readonly scores: ColumnScores,
    { width, first, second }: Merge,
  ) {
    const secondAt = new Int32Array(width).fill(-1);
    for (let b = 0; b < second.length; b++) secondAt[second[b]] = b;
    this.partners = first.map((place) => secondAt[place]);
    this.cells = scores.cells;
  }

  fill(a: number, from: number, to: number, row: Float64Array): void {
    this.scores.fill(a, from, to, row);
    if (this.partners[a] >= 0) this.points += row[this.partners[a]];
  }
}

/** Merges and realigns parts of one family, and counts the work. */
export class ScoreAligner {
  /** Most realignments change nothing, so the next one is given the same layout. */
  private last?: { layout: Layout; gapCost: number };

  constructor(
    readonly objective: Objective,
    readonly meter: Meter,
    readonly onShare?: (share: number, stage: string) => void,
  ) {}

  async unite(one: Subalignment, other: Subalignment): Promise<{ merge: Merge; part: Subalignment }> {
    const isSwapped = one.members.length > other.members.length;
    const [first, second] = isSwapped ? [other, one] : [one, other];
    const scores = this.objective.columnScores(first, second);
    const merge = await this.solve(first, second, scores, this.bandFor(first, second));
    return {
      merge: isSwapped ? { ...merge, first: merge.second, second: merge.first } : merge,
      part: mergeRows(first, second, merge),
    };
  }

  /**
   * Splits `members` from the other rows and merges the two anew, at most `radius` columns from where they
   * were. Gives the same layout back unless that scores more.
   */
  async realign(layout: Layout, members: number[], radius: number): Promise<Layout> {
    const chosen = new Set(members);
    const rest = layout.columns.map((_, i) => i).filter((i) => !chosen.has(i));
    const [first, second] = (members.length <= rest.length ? [members, rest] : [rest, members]).map((rows) =>
      extractRows(layout, rows),
    );
    const current = { width: layout.width, first: first.places, second: second.places };
    const tally = new MatchTally(this.objective.columnScores(first.part, second.part), current);
    const merge = await this.solve(first.part, second.part, tally, bandAroundMerge(current, radius));
    if (this.last?.layout !== layout) this.last = { layout, gapCost: gapCost(layout, this.objective.gaps) };
    const improves = merge.points > tally.points - this.last.gapCost;
    return improves ? layoutOfWhole(mergeRows(first.part, second.part, merge)) : layout;
  }

  private async solve(
    first: Subalignment,
    second: Subalignment,
    scores: ColumnScores,
    band: Band,
  ): Promise<Merge & { points: number }> {
    const { gaps } = this.objective;
    const merge = bestMerge(gapProfileOf(first, gaps), gapProfileOf(second, gaps), scores, band);
    const cells = cellCount(band) + scores.cells + 2 * (letterCount(first) + letterCount(second));
    await this.meter.spend(cells * WORK_PER_CELL);
    return merge;
  }

  private bandFor(first: Subalignment, second: Subalignment): Band {
    const matrix = this.objective.asMatrix();
    const anchors =
      first.width * second.width > WHOLE_TABLE_CELLS && matrix
        ? findAnchors(matrix.alphabet, consensus(matrix, first), consensus(matrix, second))
        : chainOf([]);
    return fittedBand(
      bandThrough(anchors, first.width, second.width, ANCHOR_RADIUS),
      anchors,
      MAX_STRIP_CELLS,
    );
  }
}
