/** What a run knew at one time. */
export interface Moment {
  seconds: number;
  score: number;
  bound: number;
}

/** A bound from before any table is so loose that everything after it would look flat. */
const DWARFING_RATIO = 10;

const gapOf = ({ score, bound }: Moment): number => bound - score;

/** How the gap between score and bound closes, for the progress bar and the report's plot. */
export class History {
  /** The moments at which the score or the bound moved, and the latest. */
  moments: Moment[] = [];
  private hasBoundMoved = false;

  record({ seconds, score, bound }: Moment): void {
    const [before, last] = [this.moments.at(-2), this.moments.at(-1)];
    if (last && before && gapOf(last) === gapOf(before)) this.moments.pop();
    if (last && bound !== last.bound && !this.hasBoundMoved) {
      this.hasBoundMoved = true;
      if (bound > score && gapOf(last) > DWARFING_RATIO * (bound - score)) this.moments = [];
    }
    this.moments.push({ seconds, score, bound });
  }

  /** The share of the first gap that has closed. */
  get closed(): number {
    const gap = gapOf(this.moments[this.moments.length - 1]);
    return gap === 0 ? 1 : 1 - gap / gapOf(this.moments[0]);
  }
}
