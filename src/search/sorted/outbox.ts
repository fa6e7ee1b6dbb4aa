import { InputError } from '../../errors.js';
import { copyWords, sameState } from '../nodes/states.js';
import { release } from '#host';
import type { Store } from '../storage/store.js';
import { NO_COST, reduce, type SortedRun, type RunFormat, writeRuns } from './run.js';
import { Sorter } from './sort.js';

/** Two whole numbers that say where a record belongs. Each algorithm gives them its own meaning. */
export type Address = [number, number];

export interface Delivery {
  address: Address;
  run: SortedRun;
}

const ADDRESS_WORDS = 2;
const FIRST_WORDS = 1 << 12;
const MOST_WORDS = 3 << 19;

/** Refuses a cost or an estimate that a word cannot hold. */
export function checkedCost(cost: number): number {
  if (cost < NO_COST && cost >>> 0 === cost) return cost;
  throw new InputError(
    `this algorithm needs costs and estimates that are whole numbers below ${NO_COST}, not ${cost}`,
  );
}

/** Collects generated records, and stores them as one run for each address whenever it is full. */
export class Outbox {
  /** `add` may replace it. */
  words = new Uint32Array(0);
  private filled = 0;
  private deliveries: Delivery[] = [];
  private sorted = new Uint32Array(0);
  private sorter?: Sorter;

  constructor(
    private readonly store: Store,
    private readonly format: RunFormat,
  ) {}

  /** Begins a record with the state at `states[at]`. Returns where in `words` the caller puts the rest. */
  add(first: number, second: number, states: Uint32Array, at: number): number {
    if (this.filled === this.words.length) this.makeRoom();
    const { words, format } = this;
    const record = this.filled + ADDRESS_WORDS;
    words[record - 2] = checkedCost(first);
    words[record - 1] = checkedCost(second);
    copyWords(states, at, words, record, format.stateWords);
    this.filled = record + format.recordWords;
    return record + format.stateWords;
  }

  /** Stores what is left, and returns all that was stored since the last call. */
  take(): Delivery[] {
    if (this.filled > 0) this.flush();
    return this.deliveries.splice(0);
  }

  clear(): void {
    this.filled = 0;
    this.deliveries = [];
  }

  release(): void {
    release(this.words, this.sorted);
    this.sorter?.release();
  }

  private makeRoom(): void {
    if (this.filled >= MOST_WORDS) return this.flush();
    const { stateWords, recordWords } = this.format;
    const entryWords = ADDRESS_WORDS + recordWords;
    const capacity = Math.ceil((this.filled === 0 ? FIRST_WORDS : MOST_WORDS) / entryWords);
    const words = new Uint32Array(capacity * entryWords);
    words.set(this.words);
    this.words = words;
    this.sorted = new Uint32Array(capacity * recordWords);
    this.sorter = new Sorter(words, ADDRESS_WORDS + stateWords, entryWords);
  }

  private flush(): void {
    const { words, sorted, format } = this;
    const { stateWords, recordWords } = format;
    const count = this.filled / (ADDRESS_WORDS + recordWords);
    const order = this.sorter!.sort(count);
    const addresses: Address[] = [];
    const starts: number[] = [];
    let end = 0;
    for (let i = 0; i < count; i++) {
      const record = order[i] + ADDRESS_WORDS;
      if (i === 0 || !sameState(words, order[i], words, order[i - 1], ADDRESS_WORDS)) {
        addresses.push([words[record - 2], words[record - 1]]);
        starts.push(end);
      } else if (sameState(words, record, sorted, end - recordWords, stateWords)) {
        reduce(format, sorted, end - recordWords, words, record);
        continue;
      }
      copyWords(words, record, sorted, end, recordWords);
      end += recordWords;
    }
    const runs = writeRuns(this.store, format, sorted, [...starts.slice(1), end]);
    runs.forEach((run, index) => this.deliveries.push({ address: addresses[index], run }));
    this.filled = 0;
  }
}
