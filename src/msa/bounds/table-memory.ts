import { assetText } from '../../runtime/assets.js';
import { borrowCores, offerCores } from '../../runtime/idle-cores.js';
import { ThreadPool } from '../../runtime/thread-pool.js';
import { createMemory } from '../../runtime/wasm.js';
import { KernelBoard, type ItemKernel, type serveKernelBoard } from './kernel-board.js';
import { type Address, instantiate, type Kernels } from './kernels.js';
import type { Meter } from '../../runtime/meter.js';

/** A run can stop only between steps, which take about this much work. */
export const WORK_PER_STEP = 1e8;
/** WebAssembly addresses 4 GiB. */
export const MAX_TABLE_BYTES = 2 ** 32 - 2 ** 20;

/** The triples of more sequences fill that memory, however short they are. */
export const MAX_TABLE_SEQUENCES = 100;

/** No call of a kernel on so many sequences has more items: their pairs, their triples, or the zones of a program. */
export const mostItems = (count: number): number =>
  count ** 2 + Math.ceil(Math.min(count, MAX_TABLE_SEQUENCES) ** 3 / 6) + 100;

export interface WorkItem {
  address: Address;
  work: number;
}

/** The collector cannot see how large shared memory is, so a series of runs reuses one and piles none up. */
let spare: { memory: WeakRef<WebAssembly.Memory>; limitBytes: number } | undefined;

/** The memory that the bound tables lie in, and the threads that work on it. */
export class TableMemory {
  readonly kernels: Kernels;
  /** The most that the tables have taken. Pages stay resident once they are touched. */
  private highWater = 0;
  private readonly memory: WebAssembly.Memory;
  private borrowedCores = 0;
  private board?: KernelBoard;
  private pool?: ThreadPool<{ serveKernelBoard: typeof serveKernelBoard }>;

  constructor(
    readonly limitBytes: number,
    readonly threads: number,
    readonly meter: Meter,
  ) {
    const reused = spare && spare.limitBytes >= limitBytes ? spare.memory.deref() : undefined;
    this.memory = reused ?? createMemory({ maxBytes: limitBytes, shared: true });
    spare = undefined;
    this.kernels = instantiate(this.memory);
    this.kernels.setLimit(limitBytes);
  }

  get usedBytes(): number {
    return this.kernels.stackTop() >>> 0;
  }

  get freeBytes(): number {
    return this.limitBytes - this.usedBytes;
  }

  get residentBytes(): number {
    return Math.max(this.highWater, this.usedBytes);
  }

  /** Everything allocated so far. */
  get bytes(): Uint8Array {
    return new Uint8Array(this.memory.buffer, 0, this.usedBytes);
  }

  view(address: Address, bytes: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, address >>> 0, bytes >>> 0);
  }

  write(address: Address, numbers: Int32Array | Float32Array): void {
    this.view(address, numbers.byteLength).set(
      new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength),
    );
  }

  /** Frees what `use` allocates, when it ends. */
  async scoped<T>(use: () => T | Promise<T>): Promise<T> {
    const top = this.usedBytes;
    try {
      return await use();
    } finally {
      this.highWater = this.residentBytes;
      this.kernels.releaseTo(top);
    }
  }

  /** Starts the other threads, once. They join in when they are ready; no result depends on when. */
  startThreads(maxItems: number): void {
    if (this.board) return;
    this.borrowedCores = borrowCores();
    const [memory, threads] = [this.memory, this.threads + this.borrowedCores];
    if (threads === 1) return;
    const board = KernelBoard.allocate(maxItems);
    this.board = new KernelBoard(board, this.kernels, 0, threads);
    this.pool = new ThreadPool({ entry: assetText('msa/thread.js'), size: threads - 1 });
    for (let thread = 1; thread < threads; thread++) {
      // A thread that fails to start takes no items, which costs only time.
      this.pool.run('serveKernelBoard', { memory, board, thread, threads }).catch(() => {});
    }
  }

  /** Calls a kernel on each item, on all threads that have started. */
  forEach(items: readonly Address[], name: ItemKernel, a = 0, b = 0, c = 0): void {
    if (this.board && items.length > 1) this.board.run(name, items, a, b, c);
    else for (const item of items) this.kernels[name](item, a, b, c);
  }

  /** Like `forEach`, for many items. */
  async inBatches(items: readonly WorkItem[], name: ItemKernel, a = 0, b = 0, c = 0): Promise<void> {
    for (const { addresses, work } of this.batchesOf(items)) {
      this.forEach(addresses, name, a, b, c);
      await this.meter.spendOrStop(work);
    }
  }

  /** Like `inBatches`, for items that may be long. The kernel takes the item, a part, the number of parts and `argument`. */
  async inSteps(items: readonly WorkItem[], name: ItemKernel, argument = 0): Promise<void> {
    for (const { addresses, work } of this.batchesOf(items)) {
      const parts = Math.max(1, Math.floor(work / WORK_PER_STEP));
      for (let part = 0; part < parts; part++) {
        this.forEach(addresses, name, part, parts, argument);
        await this.meter.spendOrStop(part === 0 ? work : 0);
      }
    }
  }

  private *batchesOf(items: readonly WorkItem[]): Generator<{ addresses: Address[]; work: number }> {
    for (let next = 0; next < items.length;) {
      const addresses: Address[] = [];
      let work = 0;
      for (; next < items.length && (work < WORK_PER_STEP || addresses.length % this.threads > 0); next++) {
        addresses.push(items[next].address);
        work += Math.ceil(items[next].work);
      }
      yield { addresses, work };
    }
  }

  async close(): Promise<void> {
    this.board?.close();
    await this.pool?.close();
    offerCores(this.borrowedCores);
    spare = { memory: new WeakRef(this.memory), limitBytes: this.limitBytes };
  }
}
