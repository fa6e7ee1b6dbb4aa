// The model and most proofs spend their time in WebAssembly, and pass through much JavaScript on the way. Left alone,
// V8 spends a third of such a run on optimising that JavaScript, which never pays.
import { setFlagsFromString } from 'node:v8';
import { runInThisContext } from 'node:vm';

const LESS_INLINING = '--max-inlined-bytecode-size-cumulative=100';
/** Each merge leaves a little garbage, which is collected sooner than other threads are woken for it. */
const PLAIN_COLLECTING = ['--no-parallel-scavenge', '--no-concurrent-array-buffer-sweeping'];
/** By the major version of V8. It prints an error for a flag that it does not know. */
const LATER_OPTIMISING: Partial<Record<number, string[]>> = {
  11: ['--interrupt-budget=600000'],
  12: ['--invocation-count-for-turbofan=20000', '--invocation-count-for-osr=4000'],
  13: ['--invocation-count-for-turbofan=20000', '--invocation-count-for-osr=4000'],
};

let isTuned = false;

/** It holds for the whole process, so only the command calls it. */
export function optimiseLess(): void {
  const flags = LATER_OPTIMISING[parseInt(process.versions.v8)];
  if (!flags || isTuned) return;
  for (const flag of [LESS_INLINING, ...PLAIN_COLLECTING, ...flags]) setFlagsFromString(flag);
  isTuned = true;
}

/** Cached code fits only the flags under which it was made. */
export const hasTunedCompiler = (): boolean => isTuned;

/**
 * Call before the process ends. Node then waits for V8's compiler in a way that allows no garbage collection, so it hangs
 * if the compiler needs one (https://github.com/nodejs/node/issues/54918). V8's own way of waiting is safe.
 */
export function waitForCompiler(): void {
  setFlagsFromString('--allow-natives-syntax');
  try {
    runInThisContext('%WaitForBackgroundOptimization()');
  } catch {
    // A later V8 may lack the function.
  }
  setFlagsFromString('--no-allow-natives-syntax');
}
