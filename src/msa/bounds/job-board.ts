import { type Address, instantiate, type Kernels } from './kernels.js';

/** Kernels that allocate nothing, and whose calls on different items write to different places. */
const JOBS = [
  'fillPair',
  'measureSlack',
  'chooseTiles',
  'measureOutsideSlack',
  'chooseBlocks',
  'fillShares',
  'measureTable',
  'layOutTable',
  'fillBackward',
  'advanceLayer',
  'averageLabels',
  'pruneBlocks',
  'readOptimum',
  'startRows',
  'postTolls',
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
export type JobName = (typeof JOBS)[number];

// Words of the board. The two counters have cache lines of their own.
const JOB_NUMBER = 0;
const UNFINISHED = 16;
const FAILED = 32;
const KERNEL = 33;
const ITEM_COUNT = 34;
const ARGUMENTS = 35;
/** Two words each: the item, and the number of the job for which it is still to be taken. */
const ITEMS = 48;

const CLOSED = -1;
/** A job lasts microseconds, less than waking a thread takes, so a thread polls for a while first. */
const POLLS_BEFORE_SLEEP = 40_000;

/** Shared memory on which one thread posts a kernel and its items, and all threads take items. */
export class JobBoard {
  private readonly words: Int32Array;
  private readonly jobs: ((item: Address, a: number, b: number, c: number) => void)[];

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
    this.jobs = JOBS.map((name) => kernels[name].bind(kernels));
  }

  /** Returns when every item is done, whether or not any other thread turns up. */
  run(name: JobName, items: readonly Address[], a: number, b: number, c: number): void {
    const { words } = this;
    const job = words[JOB_NUMBER] + 1;
    words[KERNEL] = JOBS.indexOf(name);
    words[ITEM_COUNT] = words[UNFINISHED] = items.length;
    words[ARGUMENTS] = a;
    words[ARGUMENTS + 1] = b;
    words[ARGUMENTS + 2] = c;
    for (let index = 0; index < items.length; index++) {
      words[ITEMS + 2 * index] = items[index];
      Atomics.store(words, ITEMS + 2 * index + 1, job);
    }
    this.announce(job);
    this.work(job);
    for (let left = Atomics.load(words, UNFINISHED); left > 0;) left = this.nextValue(UNFINISHED, left);
    if (words[FAILED]) throw new Error(`A thread failed in the ${name} kernel`);
  }

  /** A helper's whole life. */
  serve(): void {
    for (let job = 0; (job = this.nextValue(JOB_NUMBER, job)) !== CLOSED;) this.work(job);
  }

  close(): void {
    this.announce(CLOSED);
  }

  private announce(job: number): void {
    Atomics.store(this.words, JOB_NUMBER, job);
    Atomics.notify(this.words, JOB_NUMBER);
  }

  /** A thread takes the same items in every job, which keeps them in its cache, then helps the others. */
  private work(job: number): void {
    const count = this.words[ITEM_COUNT];
    for (let index = this.thread; index < count; index += this.threads) this.take(index, job);
    for (let index = count - 1; index >= 0; index--) this.take(index, job);
  }

  private take(index: number, job: number): void {
    const { words } = this;
    const item = ITEMS + 2 * index;
    if (words[item + 1] !== job || Atomics.compareExchange(words, item + 1, job, 0) !== job) return;
    // The job cannot end while this item is out, so its description holds still.
    try {
      this.jobs[words[KERNEL]](words[item], words[ARGUMENTS], words[ARGUMENTS + 1], words[ARGUMENTS + 2]);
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
export function serveJobBoard({ memory, board, thread, threads }: Helper): void {
  const kernels = instantiate(memory);
  kernels.setThread(thread);
  new JobBoard(board, kernels, thread, threads).serve();
}
