import { setTimeout as delay } from 'node:timers/promises';

/** Ends early, without an error, when the signal aborts. */
export async function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  await delay(milliseconds, undefined, { signal }).catch(() => {});
}

/** Waits for `work` to succeed or fail, but no longer than `milliseconds`. */
export function isDoneWithin(work: Promise<unknown>, milliseconds: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds, false);
    const done = (): void => {
      clearTimeout(timer);
      resolve(true);
    };
    work.then(done, done);
  });
}

/** For clearing up, which must neither fail nor hang while Redis is away. */
export async function bestEffort(work: Promise<unknown>): Promise<void> {
  await isDoneWithin(work, 1000);
}

/**
 * Runs `step` again and again, never two at once. A step that fails is made up for by the next.
 * It returns when the signal aborts, even from a step that is still waiting for Redis.
 */
export function repeat(
  milliseconds: number,
  signal: AbortSignal,
  step: () => Promise<unknown>,
): Promise<void> {
  const loop = async (): Promise<void> => {
    while (!signal.aborted) {
      await step().catch(() => {});
      await pause(milliseconds, signal);
    }
  };
  return new Promise((resolve) => {
    signal.addEventListener('abort', () => resolve(), { once: true });
    void loop().then(resolve);
  });
}
