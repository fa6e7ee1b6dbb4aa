import { maxScratchBytes } from '#host';
import { formatMebibytes } from './memory.js';
import { createMemory, instantiateKernels, PAGE_BYTES } from './wasm.js';

const ALIGNMENT = 16;

/** A WebAssembly module whose memory is scratch space for one synchronous job at a time. */
export class ScratchModule<Kernels> {
  readonly kernels: Kernels;
  private readonly maxBytes = maxScratchBytes();
  private readonly memory = createMemory({ maxBytes: this.maxBytes });

  constructor(folder: string) {
    this.kernels = instantiateKernels(folder, { env: { memory: this.memory } }) as Kernels;
  }

  /** Lays out regions of so many bytes and gives their addresses. Earlier regions and views are void. */
  reserve<Name extends string>(sizes: Record<Name, number>): Record<Name, number> {
    const addresses = {} as Record<Name, number>;
    let end = ALIGNMENT;
    for (const name in sizes) {
      addresses[name] = end;
      end += Math.ceil(sizes[name] / ALIGNMENT) * ALIGNMENT;
    }
    if (end > this.maxBytes) {
      throw new Error(
        `ulimit leaves a thread no room for ${formatMebibytes(end)}; raise it, or use fewer threads`,
      );
    }
    const missing = end - this.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE_BYTES));
    return addresses;
  }

  get buffer(): ArrayBuffer {
    return this.memory.buffer;
  }
}
