import { Pacer } from './pacer.js';

/** Unwinds a run whose signal has fired. */
export class Interrupted extends Error {}

/** Counts work, in units of about a nanosecond of one core, so that no decision rests on the clock. */
export class Meter extends Pacer {
  spent = 0;
  /** Set by a stage that has answered a stop with a quicker and worse method. */
  wasHurried = false;

  /** Now and then gives the event loop a turn, which the caller awaits. */
  spend(work: number): Promise<void> | undefined {
    this.spent += Math.ceil(work);
    return this.due ? this.rest() : undefined;
  }

  /** Like `spend`, but throws `Interrupted` once the signal has fired. */
  spendOrStop(work: number): Promise<void> | undefined {
    this.spent += Math.ceil(work);
    return this.due || this.aborted ? this.restOrStop() : undefined;
  }

  stopIfAborted(): void {
    if (this.aborted) throw new Interrupted();
  }

  private async restOrStop(): Promise<void> {
    await this.rest();
    this.stopIfAborted();
  }
}
