import { Estimates } from './estimates.js';
import { LatticeNode } from './node.js';
import type { LatticeTables } from './tables.js';

/** The `code` of the error that ends a search. Unlike its class, that crosses threads and machines. */
export const TOO_MANY_MOVES = 'EXALIGN_TOO_MANY_MOVES';

export interface MoveVisitor {
  /** No way to the goal that starts with `move` costs less than `estimate`. */
  visit(move: number, estimate: number): void;
}

/**
 * Lists a node's promising moves. It decides one sequence at a time and drops a partial move once its
 * terms pass the limit, so it seldom sees more than a few of the 2^k - 1.
 */
export class Moves {
  readonly node: LatticeNode;
  /** A measure of work. */
  termsRead = 0;
  /** Whether the last list ran out of terms, and so left out moves within its limit. */
  cutShort = false;
  private readonly estimates: Estimates;
  private readonly unit: number;
  /** The triple factors whose last member is i start at `tripleStarts[i]`. */
  private readonly tripleStarts: Int32Array;
  private maxTerms = 0;
  private unfinished = 0;
  private limit = 0;
  private leastDropped = 0;

  constructor(
    tables: LatticeTables,
    private readonly visitor: MoveVisitor,
  ) {
    this.node = new LatticeNode(tables);
    this.estimates = new Estimates(tables, this.node);
    this.unit = tables.unit;
    this.tripleStarts = Int32Array.from(
      { length: this.node.count + 1 },
      (_, i) => tables.triples.filter(({ members }) => members[2] < i).length,
    );
  }

  /** The node's own `h`. */
  estimate(): number {
    this.node.settle();
    return this.estimates.load() ? this.roundUp(this.estimates.least) : Infinity;
  }

  /** Visits the moves whose estimate is within `limit`, and returns a bound on the estimates of the rest. */
  list(limit: number, maxTerms: number): number {
    this.cutShort = false;
    this.maxTerms = this.termsRead + maxTerms;
    this.unfinished = this.node.settle();
    if (!this.estimates.load()) return Infinity;
    this.tighten(limit);
    this.leastDropped = Infinity;
    this.decide(0, 0, this.estimates.least);
    return this.roundUp(this.leastDropped);
  }

  /** The visitor may lower the limit as it goes. */
  tighten(limit: number): void {
    this.limit = limit * this.unit;
  }

  /** Costs are whole. Both operands are integers below 2^52, so the quotient rounds up exactly. */
  private roundUp(total: number): number {
    return Math.ceil(total / this.unit);
  }

  private decide(i: number, move: number, total: number): void {
    if (total > this.limit) {
      if (total < this.leastDropped) this.leastDropped = total;
      return;
    }
    const { count } = this.node;
    if (i === count) {
      if (move !== 0) this.visitor.visit(move, this.roundUp(total));
      return;
    }
    if (this.termsRead > this.maxTerms) {
      this.cutShort = true;
      return;
    }
    const { singleTerms, pairTerms, tripleTerms, tripleMembers } = this.estimates;
    let withGap = total + singleTerms[2 * i];
    let withLetter = total + singleTerms[2 * i + 1];
    for (let a = 0; a < i; a++) {
      const at = 4 * (i * count + a) + ((move >> a) & 1);
      withGap += pairTerms[at];
      withLetter += pairTerms[at + 2];
    }
    const from = this.tripleStarts[i];
    const to = this.tripleStarts[i + 1];
    for (let factor = from; factor < to; factor++) {
      const bits =
        ((move >> tripleMembers[3 * factor]) & 1) | (((move >> tripleMembers[3 * factor + 1]) & 1) << 1);
      withGap += tripleTerms[8 * factor + bits];
      withLetter += tripleTerms[8 * factor + bits + 4];
    }
    this.termsRead += 1 + i + to - from;
    // The cheaper choice goes first, so that a visitor can tighten the limit early.
    if (withGap < withLetter) this.decide(i + 1, move, withGap);
    if ((this.unfinished >> i) & 1) this.decide(i + 1, move | (1 << i), withLetter);
    if (withGap >= withLetter) this.decide(i + 1, move, withGap);
  }
}
