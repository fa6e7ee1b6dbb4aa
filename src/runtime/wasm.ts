import { assetBytes } from './assets.js';

export const PAGE_BYTES = 2 ** 16;
/** WebAssembly addresses 4 GiB. */
const MAX_PAGES = 2 ** 16;
/** With this flag of Node's, a memory reserves only its maximum, and kernels check their own addresses. */
export const NO_GUARD_REGIONS = '--disable-wasm-trap-handler';

const compiled = new Map<string, WebAssembly.Module>();

export const hasRunKernels = (): boolean => compiled.size > 0;

/** Instantiates the kernels that the build made from `src/FOLDER/assembly`. */
export function instantiateKernels(folder: string, imports?: WebAssembly.Imports): WebAssembly.Exports {
  if (!compiled.has(folder))
    compiled.set(folder, new WebAssembly.Module(assetBytes(`${folder}/kernels.wasm`)));
  return new WebAssembly.Instance(compiled.get(folder)!, imports).exports;
}

export interface MemoryShape {
  bytes?: number;
  /** The memory takes this much address space at once, which counts against `ulimit -v`. */
  maxBytes: number;
  shared?: boolean;
}

export function createMemory({ bytes = PAGE_BYTES, maxBytes, shared }: MemoryShape): WebAssembly.Memory {
  const initial = Math.ceil(bytes / PAGE_BYTES);
  const maximum = Math.min(Math.floor(Math.max(bytes, maxBytes) / PAGE_BYTES) + 1, MAX_PAGES);
  try {
    return new WebAssembly.Memory({ initial, maximum, shared });
  } catch (error) {
    throw new Error(
      `the system has no address space left for WebAssembly; under ulimit -v, raise it or run Node with ${NO_GUARD_REGIONS}`,
      { cause: error },
    );
  }
}
