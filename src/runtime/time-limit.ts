/** Node's timers fire at once if they are set beyond this, which is 24 days. */
const MAX_MILLISECONDS = 2 ** 31 - 1;

/** A signal that aborts with `signal`, or when the time is up. Its timer keeps no process alive. */
export function withTimeLimit(signal: AbortSignal | undefined, seconds = Infinity): AbortSignal {
  const controller = new AbortController();
  // `AbortSignal.any` holds a timeout's signal weakly, and a collection would silence it.
  if (seconds * 1000 <= MAX_MILLISECONDS) setTimeout(() => controller.abort(), seconds * 1000).unref?.();
  return AbortSignal.any(signal ? [signal, controller.signal] : [controller.signal]);
}

/** Starts the clock of a time limit that several stages share. The returned function tells what is left of it. */
export function countdown(seconds: number | undefined): () => number | undefined {
  const startedAt = performance.now();
  return () => seconds && Math.max(0, seconds - (performance.now() - startedAt) / 1000);
}
