import { JobBoard } from './job-board.js';
import { instantiate } from './kernels.js';

export interface HelperTask {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  board: SharedArrayBuffer;
  thread: number;
  threads: number;
}

/** Runs on a piscina thread until the board closes. */
export default function help({ module, memory, board, thread, threads }: HelperTask): void {
  const kernels = instantiate(module, memory);
  kernels.setThread(thread);
  new JobBoard(board, kernels, thread, threads).serve();
}
