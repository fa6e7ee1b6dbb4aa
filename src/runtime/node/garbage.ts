import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { MessageChannel } from 'node:worker_threads';
import { MIB } from '../memory.js';

/** Frees arrays now and not at some later collection, by sending their memory to a closed port. */
export function release(...arrays: ArrayBufferView[]): void {
  const large = arrays.map(({ buffer }) => buffer).filter(({ byteLength }) => byteLength >= MIB);
  if (large.length === 0) return;
  const { port1 } = new MessageChannel();
  port1.close();
  port1.postMessage(null, large as ArrayBuffer[]);
}

/** Shared memory cannot be released by hand, and its size does not prompt the collector. */
export function collectGarbage(): void {
  if (globalThis.gc) return void globalThis.gc();
  setFlagsFromString('--expose-gc');
  runInNewContext('globalThis.gc?.()');
  setFlagsFromString('--no-expose-gc');
}

/** A forced collection is followed by at least this many times its own duration of work. */
const COLLECTION_SPACING = 20;
/** The rest of the limit is for what the heap gains between two calls. */
const COLLECT_AT_SHARE = 31 / 32;

/**
 * The collector knows nothing of our limit, and lets the heap grow to several times what is live. The
 * returned function collects when the process nears the limit; call it now and then.
 */
export function garbageLimiter(limitBytes: number): () => void {
  let notBefore = 0;
  return () => {
    const started = performance.now();
    if (started < notBefore || process.memoryUsage.rss() <= COLLECT_AT_SHARE * limitBytes) return;
    collectGarbage();
    notBefore = performance.now() + COLLECTION_SPACING * (performance.now() - started);
  };
}
