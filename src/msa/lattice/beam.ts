import { countBits } from '../../bits.js';
import { type Layout, layoutOfPath } from '../layout.js';
import { Moves, type MoveVisitor } from './moves.js';
import type { LatticeTables } from './tables.js';

/** The cheapest moves come first, so a node with very many loses little by stopping here. */
const TERMS_PER_NODE = 20_000;

interface Expanded {
  parent?: Expanded;
  positions: number[];
  g: number;
}

interface Candidate {
  parent: Expanded;
  move: number;
  g: number;
  f: number;
  lettersLeft: number;
}

/** The best few candidates, best last. Among equals, the one nearer the goal is better. */
class Shortlist {
  readonly candidates: Candidate[] = [];

  constructor(private readonly capacity: number) {}

  /** The highest `f` that would still get in. */
  get limit(): number {
    return this.candidates.length < this.capacity ? Infinity : this.candidates[0].f - 1;
  }

  add(candidate: Candidate): void {
    const { candidates } = this;
    let at = 0;
    for (let end = candidates.length; at < end;) {
      const middle = (at + end) >> 1;
      const order =
        candidate.f - candidates[middle].f || candidate.lettersLeft - candidates[middle].lettersLeft;
      if (order < 0) at = middle + 1;
      else end = middle;
    }
    candidates.splice(at, 0, candidate);
    if (candidates.length > this.capacity) candidates.shift();
  }
}

/**
 * Looks for a good alignment, and proves nothing. The lattice is cut into bands one full column deep.
 * Each band is searched best first, for `width` expansions, and hands its best exits to the next.
 */
export class Beam implements MoveVisitor {
  expanded = 0;
  readonly moves: Moves;
  /** Bands left to search. */
  band: number;
  private inBand: Shortlist;
  private exits: Shortlist;
  private parent: Expanded;
  private lettersLeft: number;

  /** Only alignments that cost less than `upperBound` are wanted. */
  constructor(
    tables: LatticeTables,
    private width: number,
    private readonly upperBound: number,
  ) {
    this.moves = new Moves(tables, this);
    this.lettersLeft = tables.lengths.reduce((sum, length) => sum + length, 0);
    this.band = this.bandOf(this.lettersLeft);
    this.inBand = new Shortlist(width);
    this.exits = new Shortlist(width);
    this.parent = { positions: tables.lengths.map(() => 0), g: 0 };
    this.moves.list(this.limit, TERMS_PER_NODE);
  }

  /** Searches one band, and takes `nextWidth` for the next. Returns false at the goal, or if the beam dies out. */
  advance(nextWidth: number): boolean {
    const seen = new Set<number>();
    const patience = (): number =>
      (this.exits.candidates.length > 0 ? 1 : this.moves.node.count) * this.width;
    while (seen.size < patience()) {
      const candidate = this.inBand.candidates.pop();
      if (!candidate || candidate.f > this.exits.limit) break;
      this.expand(candidate, seen);
    }
    this.inBand = this.exits;
    this.width = nextWidth;
    this.exits = new Shortlist(nextWidth);
    return --this.band > 0 && this.inBand.candidates.length > 0;
  }

  /** What it found, once `advance` has returned false. */
  get layout(): Layout | undefined {
    const goal = this.inBand.candidates.at(-1);
    if (!goal) return undefined;
    const path = [positionsOf(goal)];
    for (let node: Expanded | undefined = goal.parent; node; node = node.parent) path.push(node.positions);
    return layoutOfPath(path.reverse());
  }

  visit(move: number, estimate: number): void {
    const { parent } = this;
    const lettersLeft = this.lettersLeft - countBits(move);
    const g = parent.g + this.moves.node.costOf(move);
    const list = this.bandOf(lettersLeft) === this.band ? this.inBand : this.exits;
    list.add({ parent, move, g, f: parent.g + estimate, lettersLeft });
    this.moves.tighten(this.limit);
  }

  private get limit(): number {
    return Math.min(this.upperBound - 1, this.exits.limit) - this.parent.g;
  }

  private bandOf(lettersLeft: number): number {
    return Math.ceil(lettersLeft / this.moves.node.count);
  }

  private expand(candidate: Candidate, seen: Set<number>): void {
    const { node } = this.moves;
    const positions = positionsOf(candidate);
    // A collision loses a candidate, no more.
    let hash = node.remembersMoves ? candidate.move : 0;
    for (const position of positions) hash = Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) + position;
    if (seen.has(hash >> 1)) return;
    seen.add(hash >> 1);
    for (let i = 0; i < node.count; i++) node.positions[i] = positions[i];
    node.lastMove = candidate.move;
    this.parent = { parent: candidate.parent, positions, g: candidate.g };
    this.lettersLeft = candidate.lettersLeft;
    this.expanded++;
    this.moves.list(this.limit, TERMS_PER_NODE);
  }
}

function positionsOf({ parent, move }: Candidate): number[] {
  return parent.positions.map((position, i) => position + ((move >> i) & 1));
}
