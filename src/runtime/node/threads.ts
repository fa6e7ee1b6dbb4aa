import { parentPort, Worker } from 'node:worker_threads';
import type { Port, Thread, ThreadEntry, ThreadOptions } from '../thread.js';
import { addressLimitBytes } from './limits.js';

/** The room for a thread's compiled code under `ulimit -v`. V8 would reserve 512 MiB. */
const SMALL_CODE_RANGE_MIB = 32;

export function startThread(entry: ThreadEntry, { youngGenerationMib }: ThreadOptions): Thread {
  const worker = new Worker(entry, {
    eval: typeof entry === 'string',
    resourceLimits: {
      maxYoungGenerationSizeMb: youngGenerationMib,
      ...(addressLimitBytes() < Infinity && { codeRangeSizeMb: SMALL_CODE_RANGE_MIB }),
    },
    // A thread cannot inherit this flag.
    ...(process.execArgv.some((flag) => flag.startsWith('--input-type')) && { execArgv: [] }),
  });
  return {
    post: (message) => worker.postMessage(message),
    onMessage: (listener) => worker.on('message', listener as (message: unknown) => void),
    onDeath(listener) {
      worker.on('error', (error: Error) => listener(error.message));
      worker.on('exit', (code) => listener(`it exited with code ${code}`));
    },
    terminate: () => worker.terminate(),
  };
}

export function portToParent(): Port {
  return {
    post: (message) => parentPort!.postMessage(message),
    onMessage: (listener) => parentPort!.on('message', listener as (message: unknown) => void),
  };
}
