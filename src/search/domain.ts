/**
 * Names a problem so that any thread can build it. The module exports
 * `createDomain(settings): Domain | Promise<Domain>`, which is called once per search and thread.
 */
export interface DomainSpec {
  /** An absolute URL, such as `new URL('./maze.js', import.meta.url)`. */
  module: string | URL;
  /** Anything that `structuredClone` accepts. Shared buffers stay shared. */
  settings?: unknown;
  /** Tells this problem from others in a work directory. The default is a digest of the settings. */
  identity?: string;
}

/** For our own callers, which may be in a bundle. With `createDomain`, only threads need `module`. */
export interface InternalSpec extends Partial<DomainSpec> {
  createDomain?(this: void, settings: unknown): Domain | Promise<Domain>;
}

/**
 * A shortest-path problem. A state is `stateWords` 32-bit words, and two states are the same exactly
 * when their words are. Edge costs are not negative. The heuristic `h` never overestimates the cost to
 * a goal, so it is 0 at a goal; it need not be consistent.
 */
export interface Domain {
  readonly stateWords: number;
  /** Every cost and `h` is a whole number, and sums stay below 2^53. Records get narrower. */
  readonly integerCosts?: boolean;
  /** If there is a solution, the best costs no more than this. Records get narrower still. */
  readonly maxCost?: number;
  /** Every move number is below 2^moveBits. At most 30, which is the default. */
  readonly moveBits?: number;

  /** Writes the start into `state`, which is all zero, and returns its `h`. */
  start(state: Uint32Array): number;
  isGoal(state: Uint32Array): boolean;
  /** Reports the successors of `state`, always in the same order. It may overwrite `state`. */
  expand(state: Uint32Array, successors: Successors): void;
  /** Turns a successor back into its parent, in place, given the number that `add` attached to it. */
  undo(state: Uint32Array, move: number): void;

  /**
   * A 32-bit number; a bucket holds a range of them. Fewer duplicates are expanded when neighbours share a
   * bucket, so put what changes least in the high bits. The default hashes the whole state.
   */
  bucketHash?(state: Uint32Array): number;
  /** For graphs without cycles: a whole number below 2^20 that grows along every edge. */
  depth?(state: Uint32Array): number;
  /**
   * Beside `depth`, and for an `h` that is consistent: reports the start of every edge into `state` with its
   * `h`, and the edge's cost and number as `expand` gives them. No two edges out of a state, or into it,
   * have the same number. It may overwrite `state`.
   */
  predecessors?(state: Uint32Array, predecessors: Pick<Successors, 'add'>): void;

  /**
   * For problems with one goal: the same states with every edge reversed. Its start is the goal, its
   * successors are predecessors, and its `h` estimates the cost from the start. Both domains must have
   * `heuristic`, and positive edge costs. An edge has the same move number in both, unless they have
   * `oppositeMove`.
   */
  reverse?(): Domain;
  /** The `h` that `expand` gives this state. It is consistent: along an edge it falls by at most the cost. */
  heuristic?(state: Uint32Array): number;
  /** For graphs in which every edge has one back at the same cost: the move that takes `move` back. */
  oppositeMove?(move: number): number;
}

/** What `expand` is told about the node, and where it puts the successors. */
export interface Successors {
  /** The cost of the path to the node. */
  readonly g: number;
  /**
   * The move that led to the node, or -1 if none is known. The parent may then be left out of the successors,
   * and so may one order of two moves that commute.
   */
  readonly move: number;
  /** Successors whose `f = g + cost + h` is below this are known already, and may be left out. */
  readonly minF: number;
  /** Successors whose `f` is above this are not wanted now, and may be left out if `skip` is told. */
  readonly maxF: number;

  /** Copies a successor. It applies the window itself, so a simple domain adds them all. `h` may be Infinity. */
  add(state: Uint32Array, cost: number, h: number, move: number): void;
  /** Says that successors above `maxF` were left out, and that none of them has an `f` below this. */
  skip(f: number): void;
}

export const MAX_MOVE_BITS = 30;
export const NO_MOVE = -1;
