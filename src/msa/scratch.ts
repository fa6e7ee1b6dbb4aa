import { ScratchModule } from '../runtime/scratch-module.js';

let shared: WeakRef<ScratchModule<unknown>> | undefined;

/**
 * This thread's kernels of assembly/, of which the caller declares those that it uses. They are held weakly,
 * so that the memory of a large table can go back to the system before a search needs it.
 */
export function scratchKernels<Kernels>(): ScratchModule<Kernels> {
  let module = shared?.deref();
  if (!module) shared = new WeakRef((module = new ScratchModule('msa')));
  return module as ScratchModule<Kernels>;
}
