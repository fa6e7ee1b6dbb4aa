const PAGE_BYTES = 1 << 14;
/** Kept for chunks that are soon freed. Lasting ones would fill the arena, and send all that traffic to files. */
const BRIEF_BYTES = 1 << 24;
const FREE = 0;
const TAKEN = 1;

/** Bare buffers, because a view that is sent to a thread wraps at 4 GiB. */
export interface ArenaMemory {
  data: ArrayBufferLike;
  pages: ArrayBufferLike;
}

/** Reserves address space. A page costs memory only once it is used. */
export function reserveArena(bytes: number): ArenaMemory | undefined {
  const Memory = globalThis.SharedArrayBuffer ?? ArrayBuffer;
  for (let pages = Math.floor(bytes / PAGE_BYTES); pages > 0; pages >>= 1) {
    try {
      return { data: new Memory(pages * PAGE_BYTES), pages: new Memory(pages) };
    } catch {
      // The system limits address space. A smaller arena only spills sooner.
    }
  }
  return undefined;
}

/** Shared memory that any thread allocates from. It takes no lock, so a dying thread cannot leave one held. */
export class Arena {
  private readonly pages: Uint8Array;
  private readonly lastingPages: Uint8Array;

  constructor(private readonly memory: ArenaMemory) {
    this.pages = new Uint8Array(memory.pages);
    const reserved = Math.min(this.pages.length >> 1, BRIEF_BYTES / PAGE_BYTES);
    this.lastingPages = this.pages.subarray(0, this.pages.length - reserved);
  }

  /** The address of the first gap that fits, which keeps the used part compact. */
  allocate(bytes: number, isBrief: boolean): number | undefined {
    const pages = isBrief ? this.pages : this.lastingPages;
    const count = Math.ceil(bytes / PAGE_BYTES);
    for (let first = pages.indexOf(FREE); first >= 0 && first + count <= pages.length;) {
      let page = first;
      while (page < first + count && Atomics.compareExchange(pages, page, FREE, TAKEN) === FREE) page++;
      if (page === first + count) return first * PAGE_BYTES;
      this.free(first * PAGE_BYTES, (page - first) * PAGE_BYTES);
      first = pages.indexOf(FREE, page + 1);
    }
    return undefined;
  }

  free(address: number, bytes: number): void {
    for (let at = address; at < address + bytes; at += PAGE_BYTES) {
      Atomics.store(this.pages, at / PAGE_BYTES, FREE);
    }
  }

  view(address: number, bytes: number): Uint32Array {
    return new Uint32Array(this.memory.data, address, bytes / 4);
  }
}
