import { maxScratchBytes } from '#host';
import { formatMebibytes } from './memory.js';
import { createMemory, instantiateKernels, PAGE_BYTES } from './wasm.js';

const ALIGNMENT = 16;

/** A group is nested, since spreading it would cost more than a small job. */
type Regions = { [name: string]: number | Regions };

/** Replaces each size by an address, from `end` on, and gives the new end. */
function place(regions: Regions, end: number): number {
  for (const name in regions) {
    const region = regions[name];
    if (typeof region === 'number') {
      regions[name] = end;
      end += Math.ceil(region / ALIGNMENT) * ALIGNMENT;
    } else end = place(region, end);
  }
  return end;
}

/** A WebAssembly module whose memory is scratch space for one synchronous job at a time. */
export class ScratchModule<Kernels> {
  readonly kernels: Kernels;
  /** Views of the whole memory, which `reserve` renews when it grows. Making a view costs as much as a short copy. */
  buffer!: ArrayBuffer;
  bytes!: Uint8Array;
  shorts!: Int16Array;
  ints!: Int32Array;
  floats!: Float32Array;
  private readonly maxBytes = maxScratchBytes();
  private readonly memory = createMemory({ maxBytes: this.maxBytes });

  constructor(folder: string) {
    this.kernels = instantiateKernels(folder, { env: { memory: this.memory } }) as Kernels;
    this.view();
  }

  /** Lays out regions of so many bytes, and turns their sizes into addresses. Earlier regions and views are void. */
  reserve<Named extends Regions>(regions: Named): Named {
    const end = place(regions, ALIGNMENT);
    if (end > this.maxBytes) {
      throw new Error(
        `ulimit leaves a thread no room for ${formatMebibytes(end)}; raise it, or use fewer threads`,
      );
    }
    const missing = end - this.bytes.length;
    if (missing > 0) {
      this.memory.grow(Math.ceil(missing / PAGE_BYTES));
      this.view();
    }
    return regions;
  }

  private view(): void {
    const buffer = (this.buffer = this.memory.buffer);
    this.bytes = new Uint8Array(buffer);
    this.shorts = new Int16Array(buffer);
    this.ints = new Int32Array(buffer);
    this.floats = new Float32Array(buffer);
  }
}
