import { InputError } from '../../../errors.js';
import { type Domain, NO_MOVE } from '../../domain.js';
import type { TaskRunner } from '../../execution/runner.js';
import { copyWords } from '../../nodes/states.js';
import { BACKWARD, checkEdges, type Direction, FORWARD, opposite } from '../edges.js';
import type { Slice } from '../intervals.js';
import { type Address, checkedCost, type Delivery } from '../outbox.js';
import { NO_COST, type RunFormat } from '../run.js';
import { type Findings, type Report, RunBuffers } from '../buffers.js';
import { costToGo, type Horizon } from './horizon.js';
import type { Waypoint } from './route.js';

/**
 * After its state a record has `g` by direction, and then the moves that lead to closed nodes: one set if
 * every edge has one back, and otherwise one by direction.
 */
export function frontierFormat(domain: Domain): RunFormat {
  const { stateWords } = domain;
  const edgeWords = domain.oppositeMove ? 1 : 2;
  return { stateWords, costWords: 2, edgeWords, recordWords: stateWords + 2 + edgeWords };
}

const EDGES = 2;
/** This bit of the first set marks a node that was expanded. It stays until the next merge, which its copies join. */
const CLOSED_BIT = 31;

export interface FrontierTask {
  /** Each with the estimates that all of its records share, by direction. */
  buckets: { h: Address; slice: Slice }[];
  /** The nodes to expand. */
  direction: Direction;
  g: number;
  horizons: Horizon[];
  /** Only paths that cost less are wanted. */
  upperBound: number;
  /** Otherwise the backward estimate is taken to be 0. */
  isTwoWay: boolean;
}

/** A state that both directions have reached, and the cost of the path through it. */
export interface Meeting extends Waypoint {
  cost: number;
}

export interface FrontierFindings extends Findings {
  meeting?: Meeting;
}

class BucketVisit {
  /** The end of the records that stay, which are moved up as the visit goes. */
  kept = 0;
  private readonly words: Uint32Array;
  private readonly state: Uint32Array;
  private readonly isDirected: boolean;
  /** A node with a `g` this large leads to no better path, and is trimmed. */
  private readonly gLimits: number[];

  constructor(
    private readonly task: FrontierTask,
    private readonly h: Address,
    private readonly buffers: RunBuffers,
    private readonly findings: FrontierFindings,
  ) {
    const { horizons, upperBound } = task;
    this.words = buffers.merger.words;
    this.state = new Uint32Array(buffers.format.stateWords);
    this.isDirected = buffers.format.edgeWords > 1;
    this.gLimits = h.map((own, side) =>
      Math.min(upperBound - costToGo(horizons[1 - side], own, h[1 - side]), NO_COST),
    );
  }

  visit(at: number): void {
    const { words, task, gLimits } = this;
    const { stateWords, recordWords } = this.buffers.format;
    const costs = at + stateWords;
    if (words[costs + EDGES] >>> CLOSED_BIT) return;
    if (words[costs + FORWARD] < NO_COST && words[costs + BACKWARD] < NO_COST) this.meet(at);
    if (words[costs + FORWARD] >= gLimits[FORWARD]) words[costs + FORWARD] = NO_COST;
    if (words[costs + BACKWARD] >= gLimits[BACKWARD]) words[costs + BACKWARD] = NO_COST;
    if (words[costs + task.direction] === task.g) {
      this.close(at);
    } else if (
      words[costs + FORWARD] === NO_COST &&
      words[costs + BACKWARD] === NO_COST &&
      !this.isDirected
    ) {
      return;
    }
    copyWords(words, at, words, this.kept, recordWords);
    this.kept += recordWords;
  }

  private meet(at: number): void {
    const { words, findings } = this;
    const costs = at + this.state.length;
    const g = words[costs + FORWARD];
    const cost = g + words[costs + BACKWARD];
    if (cost < (findings.meeting?.cost ?? this.task.upperBound))
      findings.meeting = { state: words.slice(at, costs), g, cost };
  }

  /**
   * A node is closed for both directions at once: every path through it now goes through its successors.
   * So the other direction neither expands it (nipping) nor generates anything from it (pruning).
   */
  private close(at: number): void {
    const { words, isDirected } = this;
    const { direction } = this.task;
    const costs = at + this.state.length;
    this.findings.expanded++;
    this.notify(at, direction, words[costs + EDGES + (isDirected ? direction : 0)]);
    if (isDirected) this.notify(at, opposite(direction), words[costs + EDGES + opposite(direction)]);
    words[costs + FORWARD] = words[costs + BACKWARD] = NO_COST;
    words[costs + EDGES] |= 1 << CLOSED_BIT;
  }

  /** Sends each neighbour on one side the edge that it must not take back, and a successor its `g` too. */
  private notify(at: number, side: Direction, usedMoves: number): void {
    const { task, buffers, state, isDirected } = this;
    const { outbox } = buffers;
    const other = opposite(side);
    const isAhead = side === task.direction;
    const horizon = task.horizons[other];
    const expansion = buffers.expansions[side];
    expansion.expand(
      this.words,
      at,
      task.g,
      NO_MOVE,
      0,
      isAhead ? task.upperBound - 1 - horizon.error : Infinity,
    );
    checkEdges(expansion, this.h[side]);
    checkMoves(expansion.moves, expansion.count);
    for (let i = 0; i < expansion.count; i++) {
      const move = expansion.moves[i];
      if ((usedMoves >>> move) & 1) continue;
      copyWords(expansion.states, i * state.length, state, 0, state.length);
      const g = expansion.gs[i];
      const h = side === FORWARD || task.isTwoWay ? expansion.fs[i] - g : 0;
      const otherH = other === FORWARD || task.isTwoWay ? buffers.domains[other].heuristic!(state) : 0;
      if (isAhead && g + costToGo(horizon, h, otherH) >= task.upperBound) continue;
      const costs = side === FORWARD ? outbox.add(h, otherH, state, 0) : outbox.add(otherH, h, state, 0);
      outbox.words[costs + side] = isAhead ? checkedCost(g) : NO_COST;
      outbox.words[costs + other] = NO_COST;
      if (isDirected) {
        outbox.words[costs + EDGES + side] = 0;
        outbox.words[costs + EDGES + other] = 1 << move;
      } else {
        outbox.words[costs + EDGES] = 1 << buffers.domains[side].oppositeMove!(move);
      }
      if (isAhead) this.findings.generated++;
    }
  }
}

function checkMoves(moves: Int32Array, count: number): void {
  for (let i = 0, seen = 0; i < count; seen |= 1 << moves[i++]) {
    if (moves[i] < CLOSED_BIT && ((seen >>> moves[i]) & 1) === 0) continue;
    throw new InputError(
      `frontier search needs the moves of a state to have different numbers below ${CLOSED_BIT}, but met ${moves[i]}`,
    );
  }
}

/** Merges slices of buckets, looks for meetings, and expands the nodes that are due. */
export async function visitFrontier(
  task: FrontierTask,
  runner: TaskRunner,
): Promise<FrontierFindings & Report> {
  const buffers = RunBuffers.of(runner, frontierFormat(runner.domain));
  const findings: FrontierFindings = { expanded: 0, generated: 0 };
  const kept: Delivery[] = [];
  for (const { h, slice } of task.buckets) {
    const end = buffers.merger.merge(slice);
    const visit = new BucketVisit(task, h, buffers, findings);
    await buffers.scan(end, visit);
    kept.push(...buffers.keep(h, visit.kept));
  }
  return buffers.finish(findings, kept);
}
