import type { Domain, Successors } from '../../search/domain.js';
import { Moves, type MoveVisitor, TOO_MANY_MOVES } from './moves.js';
import { Packing } from './packing.js';
import { type LatticeTables, remembersMoves } from './tables.js';

/** An expansion cannot be interrupted, and its successors lie outside the memory limit. Up to 15 sequences never read so many. */
const TERMS_PER_NODE = 2 ** 23;

/**
 * The alignment lattice as a search domain. Three-way tables leave out what cannot beat the incumbent,
 * so a search on them must be given the incumbent's cost as its upper bound.
 */
class LatticeDomain implements Domain, MoveVisitor {
  readonly integerCosts = true;
  readonly stateWords: number;
  readonly moveBits: number;
  protected readonly packing: Packing;
  protected readonly moves: Moves;
  private readonly parent: Uint32Array;
  private readonly child: Uint32Array;
  private readonly longest: number;
  private readonly nextLongest: number;
  /** The bits of a word that no position needs. */
  private readonly spareBits: number;
  private successors!: Successors;
  /** An earlier, partial expansion has generated the moves with smaller estimates. */
  private leastWanted = 0;

  constructor(private readonly tables: LatticeTables) {
    this.packing = new Packing(tables);
    this.moves = new Moves(tables, this);
    this.stateWords = this.packing.stateWords;
    this.moveBits = tables.lengths.length;
    this.parent = new Uint32Array(this.stateWords);
    this.child = new Uint32Array(this.stateWords);
    const { lengths } = tables;
    const byLength = [...lengths.keys()].sort((a, b) => lengths[b] - lengths[a]);
    this.longest = byLength[0];
    this.nextLongest = byLength[1] ?? byLength[0];
    this.spareBits = Math.clz32(lengths[this.longest]);
  }

  start(state: Uint32Array): number {
    this.packing.unpack(state, this.moves.node);
    return Math.max(this.moves.estimate(), 0);
  }

  isGoal(state: Uint32Array): boolean {
    const { lengths } = this.tables;
    for (let i = 0; i < lengths.length; i++) if (this.packing.position(state, i) !== lengths[i]) return false;
    return true;
  }

  expand(state: Uint32Array, successors: Successors): void {
    this.successors = successors;
    this.leastWanted = successors.minF - successors.g;
    for (let word = 0; word < this.stateWords; word++) this.parent[word] = state[word];
    this.packing.unpack(state, this.moves.node);
    const leastSkipped = this.moves.list(successors.maxF - successors.g, TERMS_PER_NODE);
    if (this.moves.cutShort) {
      throw Object.assign(new Error('a node of the lattice has too many promising moves'), {
        code: TOO_MANY_MOVES,
      });
    }
    if (leastSkipped < Infinity) successors.skip(successors.g + leastSkipped);
  }

  visit(move: number, estimate: number): void {
    const { child, packing } = this;
    const { node } = this.moves;
    const cost = node.costOf(move);
    if (Math.max(cost, estimate) < this.leastWanted) return;
    for (let word = 0; word < this.stateWords; word++) child[word] = this.parent[word];
    packing.shift(child, move, 1, move);
    const h = estimate < cost || this.isGoal(child) ? 0 : estimate - cost;
    // Going back takes this move and the one before it; the state holds one of them, if both matter.
    this.successors.add(child, cost, h, node.remembersMoves ? node.lastMove : move);
  }

  undo(state: Uint32Array, attached: number): void {
    const { packing } = this;
    packing.shift(state, this.moves.node.remembersMoves ? packing.lastMove(state) : attached, -1, attached);
  }

  /**
   * The positions in the two longest sequences (Hatem, Burns and Ruml 2018). Nodes that differ only in their
   * last move have the same successors, and so these meet their duplicates before they are stored.
   */
  bucketHash(state: Uint32Array): number {
    const { packing, longest, nextLongest, spareBits } = this;
    const second = packing.position(state, nextLongest) << spareBits;
    return (packing.position(state, longest) << spareBits) | (second >>> (32 - spareBits));
  }

  depth(state: Uint32Array): number {
    let depth = 0;
    for (let i = 0; i < this.moveBits; i++) depth += this.packing.position(state, i);
    return depth;
  }
}

/** Under linear gap costs a node is its positions alone, so it has one predecessor for each move. */
class LinearLatticeDomain extends LatticeDomain {
  predecessors(state: Uint32Array, predecessors: Pick<Successors, 'add'>): void {
    const { packing, moves } = this;
    let begun = 0;
    for (let i = 0; i < this.moveBits; i++) if (packing.position(state, i) > 0) begun |= 1 << i;
    for (let move = begun; move > 0; move = (move - 1) & begun) {
      packing.shift(state, move, -1, 0);
      packing.unpack(state, moves.node);
      const h = moves.estimate();
      predecessors.add(state, moves.node.costOf(move), h, move);
      packing.shift(state, move, 1, 0);
    }
  }
}

export function createDomain(tables: LatticeTables): Domain {
  // Three-way tables are pruned, and so may be inconsistent.
  const hasPredecessors = !remembersMoves(tables) && tables.triples.length === 0;
  return hasPredecessors ? new LinearLatticeDomain(tables) : new LatticeDomain(tables);
}
