import { parentPort, Worker, type WorkerOptions } from 'node:worker_threads';
import type { Port, Thread } from '../thread.js';
import { addressLimitBytes } from './limits.js';

/** The room for a thread's compiled code under `ulimit -v`. V8 would reserve 512 MiB. */
const SMALL_CODE_RANGE_MIB = 32;

/** What every thread starts with, whichever pool it is in. */
export function workerOptions(
  youngGenerationMib?: number,
): Pick<WorkerOptions, 'resourceLimits' | 'execArgv'> {
  return {
    resourceLimits: {
      maxYoungGenerationSizeMb: youngGenerationMib,
      ...(addressLimitBytes() < Infinity && { codeRangeSizeMb: SMALL_CODE_RANGE_MIB }),
    },
    // A thread cannot inherit this flag.
    ...(process.execArgv.some((flag) => flag.startsWith('--input-type')) && { execArgv: [] }),
  };
}

export function startThread(script: string): Thread {
  const worker = new Worker(script, { ...workerOptions(), eval: true });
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
