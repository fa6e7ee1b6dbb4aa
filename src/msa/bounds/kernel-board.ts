import { type Address, instantiate, type Kernels } from './kernels.js';

/** Kernels that allocate nothing, and whose calls on different items write to different places. */
const ITEM_KERNELS = [
  'fillPair',
  'measureSlack',
  'findSpans',
  'chooseTiles',
  'measureOutsideSlack',
  'chooseBlocks',
  'fillShares',
  'reviveShares',
  'measureTable',
  'layOutTable',
  'fillBackward',
  'advanceLayer',
  'averageLabels',
  'markVisits',
  'pruneBlocks',
  'readOptimum',
  'startRows',
  'postPriceSteps',
  'pricePair',
  'dropIdleCuts',
  'indexSolution',
  'findViolations',
  'countProgram',
  'writeVariables',
  'writeConstraints',
  'applyPrices',
  'relaxZone',
  'keepSolution',
  'roundSolution',
] as const;
export type ItemKernel = (typeof ITEM_KERNELS)[number];

// Words of the board. The two counters have cache lines of their own.
const CALL_NUMBER = 0;
const UNFINISHED = 16;
const FAILED = 32;
const KERNEL = 33;
const ITEM_COUNT = 34;
const ARGUMENTS = 35;
/** Two words each: the item, and the number of the call for which it is still to be taken. */
const ITEMS = 48;

const CLOSED = -1;
/** A call lasts microseconds, less than waking a thread takes, so a thread polls for a while first. */
const POLLS_BEFORE_SLEEP = 40_000;

/** Shared memory on which one thread posts a kernel and its items, and all threads take items. */
export class KernelBoard {
  private readonly words: Int32Array;
  private readonly kernels: ((item: Address, a: number, b: number, c: number) => void)[];

  static allocate(maxItems: number): SharedArrayBuffer {
    return new SharedArrayBuffer(4 * (ITEMS + 2 * maxItems));
  }

  constructor(
    buffer: SharedArrayBuffer,
    kernels: Kernels,
    private readonly thread: number,
    private readonly threads: number,
  ) {
    this.words = new Int32Array(buffer);
    this.kernels = ITEM_KERNELS.map((name) => kernels[name].bind(kernels));
  }

  /** Returns when every item is done, whether or not any other thread turns up. */
  run(name: ItemKernel, items: readonly Address[], a: number, b: number, c: number): void {
    const { words } = this;
    const call = words[CALL_NUMBER] + 1;
    words[KERNEL] = ITEM_KERNELS.indexOf(name);
    words[ITEM_COUNT] = words[UNFINISHED] = items.length;
    words[ARGUMENTS] = a;
    words[ARGUMENTS + 1] = b;
    words[ARGUMENTS + 2] = c;
    for (let index = 0; index < items.length; index++) {
      words[ITEMS + 2 * index] = items[index];
      Atomics.store(words, ITEMS + 2 * index + 1, call);
    }
    this.announce(call);
    this.work(call);
    for (let left = Atomics.load(words, UNFINISHED); left > 0;) left = this.nextValue(UNFINISHED, left);
    if (words[FAILED]) throw new Error(`A thread failed in the ${name} kernel`);
  }

  /** A helper's whole life. */
  serve(): void {
    for (let call = 0; (call = this.nextValue(CALL_NUMBER, call)) !== CLOSED;) this.work(call);
  }

  close(): void {
    this.announce(CLOSED);
  }

  private announce(call: number): void {
    Atomics.store(this.words, CALL_NUMBER, call);
    Atomics.notify(this.words, CALL_NUMBER);
  }

  /** A thread takes the same items in every call, which keeps them in its cache, then helps the others. */
  private work(call: number): void {
    const count = this.words[ITEM_COUNT];
    for (let index = this.thread; index < count; index += this.threads) this.take(index, call);
    for (let index = count - 1; index >= 0; index--) this.take(index, call);
  }

  private take(index: number, call: number): void {
    const { words } = this;
    const item = ITEMS + 2 * index;
    if (words[item + 1] !== call || Atomics.compareExchange(words, item + 1, call, 0) !== call) return;
    // The call cannot end while this item is out, so its description holds still.
    try {
      this.kernels[words[KERNEL]](words[item], words[ARGUMENTS], words[ARGUMENTS + 1], words[ARGUMENTS + 2]);
    } catch {
      words[FAILED] = 1;
    }
    if (Atomics.sub(words, UNFINISHED, 1) === 1 && this.thread !== 0) Atomics.notify(words, UNFINISHED);
  }

  private nextValue(word: number, old: number): number {
    for (let polls = 0; ; polls++) {
      const value = Atomics.load(this.words, word);
      if (value !== old) return value;
      if (polls > POLLS_BEFORE_SLEEP) Atomics.wait(this.words, word, old);
    }
  }
}

interface Helper {
  memory: WebAssembly.Memory;
  board: SharedArrayBuffer;
  thread: number;
  threads: number;
}

/** Runs on a pool's thread until the board closes. */
export function serveKernelBoard({ memory, board, thread, threads }: Helper): void {
  const kernels = instantiate(memory);
  kernels.setThread(thread);
  new KernelBoard(board, kernels, thread, threads).serve();
}
