import { instantiateKernels } from './wasm.js';

const PAGE_BYTES = 1 << 16;
const ALIGNMENT = 16;

/** A WebAssembly module whose memory is scratch space for one synchronous job at a time. */
export class ScratchModule<Kernels> {
  readonly kernels: Kernels;
  private readonly memory: WebAssembly.Memory;

  constructor(folder: string) {
    const exports = instantiateKernels(folder);
    this.kernels = exports as Kernels;
    this.memory = exports.memory as WebAssembly.Memory;
  }

  /** Lays out regions of so many bytes and gives their addresses. Earlier regions and views are void. */
  reserve<Name extends string>(sizes: Record<Name, number>): Record<Name, number> {
    const addresses = {} as Record<Name, number>;
    let end = ALIGNMENT;
    for (const name in sizes) {
      addresses[name] = end;
      end += Math.ceil(sizes[name] / ALIGNMENT) * ALIGNMENT;
    }
    const missing = end - this.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE_BYTES));
    return addresses;
  }

  get buffer(): ArrayBuffer {
    return this.memory.buffer;
  }
}
