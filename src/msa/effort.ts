import { setImmediate as nextTurn } from 'node:timers/promises';

const WORK_PER_TURN = 4e6;

/** Counts work in units of about one table cell, so that results never depend on the clock. */
export class Effort {
  spent = 0;
  private nextTurnAt = WORK_PER_TURN;

  constructor(private readonly signal?: AbortSignal) {}

  get aborted(): boolean {
    return this.signal?.aborted ?? false;
  }

  /** Records work. When it returns true, the caller owes the event loop a `turn()`. */
  spend(work: number): boolean {
    this.spent += work;
    return this.spent >= this.nextTurnAt;
  }

  async turn(): Promise<void> {
    this.nextTurnAt = this.spent + WORK_PER_TURN;
    await nextTurn();
  }
}
