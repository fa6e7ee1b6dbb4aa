import { type Domain, MAX_MOVE_BITS } from '../domain.js';

/** Never expanded with this `g`. Its `F` is its `f`. */
export const FRESH = 0;
/** Its successors with `f` below its `F` have been generated. */
export const PARTIAL = 1;
export const CLOSED = 2;

const STATUS_BITS = 2;
const STATUS_MASK = 3;

/**
 * A record is a state's words, a tag word (status, then move), and then `g` and `F`. Small integer costs
 * share the tag word, larger ones take a word each, and the rest take a double each.
 */
export interface RecordFormat {
  stateWords: number;
  moveBits: number;
  /** Words for each of `g` and `F`. */
  costWords: 0 | 1 | 2;
  /** With `costWords` 0, the bits for each of them. */
  costBits: number;
  recordWords: number;
}

/** The narrowest format for nodes whose `F` is below `upperBound`. */
export function recordFormat(domain: Domain, upperBound: number): RecordFormat {
  const { stateWords, moveBits = MAX_MOVE_BITS } = domain;
  const fitsWord = domain.integerCosts && upperBound <= 2 ** 32;
  const costBits = fitsWord ? 32 - Math.clz32(Math.max(upperBound - 1, 1)) : 64;
  const costWords = STATUS_BITS + moveBits + 2 * costBits <= 32 ? 0 : fitsWord ? 1 : 2;
  return { stateWords, moveBits, costWords, costBits, recordWords: stateWords + 1 + 2 * costWords };
}

export type RecordTest = (records: Records, at: number) => boolean;

/** Reads and writes the records in an array. Each is addressed by the index of its first word. */
export class Records {
  private readonly doubles: DataView;
  private readonly tag: number;
  private readonly costWords: number;
  private readonly moveMask: number;
  private readonly costMask: number;
  private readonly gShift: number;
  private readonly fShift: number;

  constructor(
    format: RecordFormat,
    readonly words: Uint32Array,
  ) {
    this.doubles = new DataView(words.buffer, words.byteOffset, words.byteLength);
    this.tag = format.stateWords;
    this.costWords = format.costWords;
    this.moveMask = (1 << format.moveBits) - 1;
    this.costMask = format.costWords === 0 ? (1 << format.costBits) - 1 : 0;
    this.gShift = STATUS_BITS + format.moveBits;
    this.fShift = this.gShift + format.costBits;
  }

  status(at: number): number {
    return this.words[at + this.tag] & STATUS_MASK;
  }

  move(at: number): number {
    return (this.words[at + this.tag] >>> STATUS_BITS) & this.moveMask;
  }

  g(at: number): number {
    const tag = at + this.tag;
    if (this.costWords === 0) return (this.words[tag] >>> this.gShift) & this.costMask;
    return this.costWords === 1 ? this.words[tag + 1] : this.doubles.getFloat64(4 * tag + 4, true);
  }

  F(at: number): number {
    const tag = at + this.tag;
    if (this.costWords === 0) return (this.words[tag] >>> this.fShift) & this.costMask;
    return this.costWords === 1 ? this.words[tag + 2] : this.doubles.getFloat64(4 * tag + 12, true);
  }

  /** The `f` below which the node's successors have been generated. */
  progress(at: number): number {
    const status = this.status(at);
    return status === PARTIAL ? this.F(at) : status === CLOSED ? Infinity : 0;
  }

  /** Sets everything but the state. */
  set(at: number, g: number, F: number, move: number, status: number): void {
    const tag = at + this.tag;
    const flags = status | (move << STATUS_BITS);
    if (this.costWords === 0) {
      this.words[tag] = flags | (g << this.gShift) | (F << this.fShift);
      return;
    }
    this.words[tag] = flags;
    if (this.costWords === 1) {
      this.words[tag + 1] = g;
      this.words[tag + 2] = F;
    } else {
      this.doubles.setFloat64(4 * tag + 4, g, true);
      this.doubles.setFloat64(4 * tag + 12, F, true);
    }
  }

  close(at: number): void {
    this.words[at + this.tag] = (this.words[at + this.tag] & ~STATUS_MASK) | CLOSED;
  }
}
