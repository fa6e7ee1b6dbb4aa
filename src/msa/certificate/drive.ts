import { Meter } from '../../runtime/meter.js';
import type { Check } from '../../verify/family.js';

export interface Watching {
  signal?: AbortSignal;
  /** Called with how much of a stage is done, from 0 to 1. */
  onShare?: (share: number, stage: string) => void;
}

/** Runs a check to its end, and now and then gives the event loop a turn. Throws `Interrupted` once the signal has fired. */
export async function drive<Result>(check: Check<Result>, { signal, onShare }: Watching): Promise<Result> {
  const meter = new Meter(signal);
  for (;;) {
    const step = check.next();
    if (step.done) return step.value;
    const rest = meter.spendOrStop(0);
    if (!rest) continue;
    onShare?.(step.value.share, step.value.stage);
    await rest;
  }
}
