import { InputError } from '../../errors.js';
import { costAbove } from '../costs.js';
import { type Domain, MAX_MOVE_BITS, NO_MOVE, type Successors } from '../domain.js';
import { copyWords, sameState } from './states.js';

const INITIAL_CAPACITY = 8;

/** A goal that was generated. Its parent is among the stored nodes. */
export interface Goal {
  cost: number;
  state: Uint32Array;
  move: number;
}

/** Expands one node at a time, and holds its successors until the next. */
export class Expansion implements Successors {
  g = 0;
  move = NO_MOVE;
  minF = 0;
  maxF = Infinity;

  count = 0;
  /** Successor `i` starts at word `i * stateWords`. */
  states: Uint32Array;
  gs = new Float64Array(INITIAL_CAPACITY);
  fs = new Float64Array(INITIAL_CAPACITY);
  moves = new Int32Array(INITIAL_CAPACITY);
  /** No successor above the window has a smaller `f`. It is above `maxF`, and Infinity if there is none. */
  nextF = Infinity;

  private readonly stateWords: number;
  private readonly moveMask: number;
  private readonly integerCosts: boolean;
  private readonly state: Uint32Array;

  constructor(private readonly domain: Domain) {
    this.stateWords = domain.stateWords;
    this.moveMask = (1 << (domain.moveBits ?? MAX_MOVE_BITS)) - 1;
    this.integerCosts = domain.integerCosts ?? false;
    this.state = new Uint32Array(domain.stateWords);
    this.states = new Uint32Array(INITIAL_CAPACITY * domain.stateWords);
  }

  /** Collects the successors with `minF <= f <= maxF` of the state at `words[at]`. */
  expand(words: Uint32Array, at: number, g: number, move: number, minF: number, maxF: number): void {
    copyWords(words, at, this.state, 0, this.stateWords);
    this.g = g;
    this.move = move;
    this.minF = minF;
    this.maxF = maxF;
    this.count = 0;
    this.nextF = Infinity;
    this.domain.expand(this.state, this);
  }

  add(state: Uint32Array, cost: number, h: number, move: number): void {
    const g = this.g + cost;
    const f = h < 0 ? g : g + h;
    if (!(cost >= 0 && f >= 0) || (move & this.moveMask) !== move) this.refuse(cost, h, move);
    if (f > this.maxF) {
      if (f < this.nextF) this.nextF = f;
      return;
    }
    if (f < this.minF || f === Infinity) return;
    if (this.integerCosts && !(Number.isSafeInteger(f) && Math.floor(g) === g)) this.refuse(cost, h, move);
    if (this.count === this.gs.length) this.grow();
    const index = this.count++;
    copyWords(state, 0, this.states, index * this.stateWords, this.stateWords);
    this.gs[index] = g;
    this.fs[index] = f;
    this.moves[index] = move;
  }

  skip(f: number): void {
    if (f >= this.nextF) return;
    // What was skipped lies above the window, however weak the domain's bound is.
    const least = f > this.maxF ? f : costAbove(this.domain, this.maxF);
    this.nextF = Math.min(this.nextF, this.integerCosts ? Math.ceil(least) : least);
  }

  isGoal(index: number): boolean {
    if (this.fs[index] !== this.gs[index]) return false;
    copyWords(this.states, index * this.stateWords, this.state, 0, this.stateWords);
    return this.domain.isGoal(this.state);
  }

  /** A copy of a successor's state. */
  stateOf(index: number): Uint32Array {
    return this.states.slice(index * this.stateWords, (index + 1) * this.stateWords);
  }

  asGoal(index: number): Goal {
    return { cost: this.gs[index], state: this.stateOf(index), move: this.moves[index] };
  }

  /** The cheapest of the successors that equal `state`, or -1. */
  cheapestTo(state: Uint32Array): number {
    let best = -1;
    for (let index = 0; index < this.count; index++) {
      if (!sameState(this.states, index * this.stateWords, state, 0, this.stateWords)) continue;
      if (best < 0 || this.gs[index] < this.gs[best]) best = index;
    }
    return best;
  }

  private grow(): void {
    const { states, gs, fs, moves } = this;
    (this.states = new Uint32Array(2 * states.length)).set(states);
    (this.gs = new Float64Array(2 * gs.length)).set(gs);
    (this.fs = new Float64Array(2 * fs.length)).set(fs);
    (this.moves = new Int32Array(2 * moves.length)).set(moves);
  }

  private refuse(cost: number, h: number, move: number): never {
    const costs = this.integerCosts ? 'whole numbers with sums below 2^53' : 'numbers';
    throw new InputError(
      `the domain added a successor with cost ${cost}, h ${h} and move ${move}: ` +
        `costs must be ${costs}, not negative, and moves from 0 to ${this.moveMask}`,
    );
  }
}
