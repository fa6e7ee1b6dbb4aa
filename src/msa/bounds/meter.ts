import { Pacer } from '../../search/pacer.js';

/** Unwinds a run whose signal has fired. */
export class Interrupted extends Error {}

/** Counts work, in units of about a nanosecond of one core, so that no decision rests on the clock. */
export class Meter {
  spent = 0;
  private readonly pacer: Pacer;

  constructor(signal?: AbortSignal, onRest?: () => void) {
    this.pacer = new Pacer(signal, onRest);
  }

  /** Now and then gives the event loop a turn. Throws `Interrupted` once the signal has fired. */
  spend(work: number): Promise<void> | undefined {
    this.spent += Math.ceil(work);
    return this.pacer.due || this.pacer.aborted ? this.rest() : undefined;
  }

  private async rest(): Promise<void> {
    await this.pacer.rest();
    if (this.pacer.aborted) throw new Interrupted();
  }
}
