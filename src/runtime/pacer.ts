import { nextTurn } from '#host';

const SLICE_MILLISECONDS = 50;

/** Lets a long loop give the event loop a turn: `if (pacer.due) await pacer.rest()`. */
export class Pacer {
  private restAt = performance.now() + SLICE_MILLISECONDS;

  constructor(
    readonly signal?: AbortSignal,
    private readonly onRest?: () => void,
  ) {}

  get due(): boolean {
    return performance.now() >= this.restAt;
  }

  get aborted(): boolean {
    return this.signal?.aborted ?? false;
  }

  async rest(): Promise<void> {
    this.onRest?.();
    await nextTurn();
    this.restAt = performance.now() + SLICE_MILLISECONDS;
  }
}
