import { InputError } from '../../../errors.js';
import { type Domain, NO_MOVE } from '../../domain.js';
import type { TaskRunner } from '../../execution/runner.js';
import { copyWords } from '../../nodes/states.js';
import { type Findings, type Report, RunBuffers } from '../buffers.js';
import { BACKWARD, checkConsistent, type Direction, FORWARD } from '../edges.js';
import type { Slice } from '../intervals.js';
import { checkedCost } from '../outbox.js';
import { NO_COST, type PagedRun, reduceFromRun, type RunFormat } from '../run.js';

/**
 * After its state a record has `g`, a rank, and a bit for each edge that joins it to a closed node: first
 * those out of it, then those into it. A node that is not reached, but has such an edge, has no `g`.
 */
export function usedEdgesFormat({ stateWords, moveBits }: Domain): RunFormat {
  const edgeWords = Math.ceil((2 << moveBits!) / 32);
  return { stateWords, costWords: 2, edgeWords, recordWords: stateWords + 2 + edgeWords };
}

export const [G, RANK, EDGES] = [0, 1, 2];
/** An open node's rank is `f + 1`. A closed node's is the least, so it prevails in every merge. */
const CLOSED = 0;
export const rankOf = (f: number): number => checkedCost(f + 1);

/** Under an upper bound below this, a node that is not reached ranks here, plus the least that one of its edges adds to `f`. */
const UNREACHED = 2 ** 30;

/** The first number of an address: every record goes to the frontier, and a copy of some to the queue. */
export const [FRONTIER, QUEUE] = [0, 1];

export interface ExpandTask {
  /** Nodes whose `f` is the least of the search, as far as the queue knows them. */
  due: Slice;
  /** What else is known of those states. */
  frontier: PagedRun[];
  f: number;
  upperBound: number;
}

export interface ExpandFindings extends Findings {
  hasGoal: boolean;
}

/**
 * An edge raises `f` by a fixed amount, and the least `f` never falls. So an edge that would lead from this
 * step's `f` to the upper bound is never taken, and neither of its ends needs to remember it.
 */
class DueVisit {
  readonly findings: ExpandFindings = { expanded: 0, generated: 0, hasGoal: false };
  private readonly domain: Domain;
  private readonly words: Uint32Array;
  private readonly state: Uint32Array;
  /** By move, the last expansion that met it. */
  private readonly lastMet: Int32Array;
  /** Of the node in hand. */
  private edgesAt = 0;
  private h = 0;

  constructor(
    private readonly task: ExpandTask,
    private readonly buffers: RunBuffers,
  ) {
    [this.domain] = buffers.domains;
    this.words = buffers.merger.words;
    this.state = new Uint32Array(buffers.format.stateWords);
    this.lastMet = new Int32Array(1 << this.domain.moveBits!);
  }

  visit(at: number): void {
    const { words, state, findings, domain } = this;
    const costs = at + state.length;
    // A neighbour that was expanded in the same step as this node has queued it again.
    if (words[costs + RANK] === CLOSED) return;
    copyWords(words, at, state, 0, state.length);
    if (words[costs + G] === this.task.f && domain.isGoal(state)) {
      findings.hasGoal = true;
      return;
    }
    findings.expanded++;
    this.edgesAt = costs + EDGES;
    this.h = this.task.f - words[costs + G];
    this.send(FRONTIER, words, at, NO_COST, CLOSED);
    this.generateSuccessors(at, words[costs + G]);
    copyWords(words, at, state, 0, state.length);
    domain.predecessors!(state, this);
  }

  /** Tells a predecessor that is not closed never to take its edge to the node in hand. */
  add(predecessor: Uint32Array, cost: number, h: number, move: number): void {
    const { f, upperBound } = this.task;
    const rise = cost + this.h - h;
    if (this.isUsed(BACKWARD, move) || f + rise >= upperBound) return;
    const rank = upperBound < UNREACHED ? UNREACHED + Math.max(rise, 0) : NO_COST;
    this.mark(this.send(FRONTIER, predecessor, 0, NO_COST, rank), FORWARD, move);
  }

  private generateSuccessors(at: number, g: number): void {
    const { task, findings, state, lastMet } = this;
    const [expansion] = this.buffers.expansions;
    expansion.expand(this.words, at, g, NO_MOVE, 0, task.upperBound - 1);
    checkConsistent(expansion, this.h);
    const { states, gs, fs, moves } = expansion;
    for (let i = 0; i < expansion.count; i++) {
      const move = moves[i];
      if (lastMet[move] === findings.expanded)
        throw new InputError(`two moves of a state have the number ${move}`);
      lastMet[move] = findings.expanded;
      if (this.isUsed(FORWARD, move)) continue;
      const rank = rankOf(fs[i]);
      this.mark(this.send(FRONTIER, states, i * state.length, gs[i], rank), BACKWARD, move);
      if (fs[i] === task.f) this.send(QUEUE, states, i * state.length, gs[i], rank);
      findings.generated++;
    }
  }

  /** Returns where the new record's edges are in the outbox. It has none yet. */
  private send(target: number, states: Uint32Array, at: number, g: number, rank: number): number {
    const { outbox, format } = this.buffers;
    const costs = outbox.add(target, 0, states, at);
    const { words } = outbox;
    words[costs + G] = g;
    words[costs + RANK] = rank;
    for (let word = 0; word < format.edgeWords; word++) words[costs + EDGES + word] = 0;
    return costs + EDGES;
  }

  private isUsed(side: Direction, move: number): boolean {
    const bit = side * this.lastMet.length + move;
    return ((this.words[this.edgesAt + (bit >> 5)] >>> (bit & 31)) & 1) === 1;
  }

  private mark(edgesAt: number, side: Direction, move: number): void {
    const bit = side * this.lastMet.length + move;
    this.buffers.outbox.words[edgesAt + (bit >> 5)] |= 1 << (bit & 31);
  }
}

/** Looks the due nodes up in the frontier, and expands those that are still open. */
export async function expandDue(task: ExpandTask, runner: TaskRunner): Promise<ExpandFindings & Report> {
  const buffers = RunBuffers.of(runner, usedEdgesFormat(runner.domain));
  const end = buffers.merger.merge(task.due);
  const due = buffers.merger.words.subarray(0, end);
  for (const run of task.frontier) reduceFromRun(runner.store, buffers.format, due, run);
  const visit = new DueVisit(task, buffers);
  await buffers.scan(end, visit);
  return buffers.finish(visit.findings);
}

export interface ReconcileTask {
  slice: Slice;
  /** From now on, no edge is taken that adds so much to `f`. */
  tooSteep: number;
}

/**
 * Moves to the front the records that are open, or that remember an edge which could still be taken. Returns their
 * end, and the least rank of the open ones.
 */
function dropSpent(
  words: Uint32Array,
  end: number,
  format: RunFormat,
  tooSteep: number,
): { kept: number; leastRank: number } {
  const { stateWords, recordWords } = format;
  let kept = 0;
  let leastRank = NO_COST;
  for (let at = 0; at < end; at += recordWords) {
    const rank = words[at + stateWords + RANK];
    if (rank === CLOSED) continue;
    if (words[at + stateWords + G] < NO_COST) leastRank = Math.min(leastRank, rank);
    else if (rank < NO_COST && rank - UNREACHED >= tooSteep) continue;
    copyWords(words, at, words, kept, recordWords);
    kept += recordWords;
  }
  return { kept, leastRank };
}

/**
 * Merges a slice into one run, and queues its nodes of least `f`. It forgets the closed nodes, so the slice must
 * have every record of its states.
 */
export function reconcile({ slice, tooSteep }: ReconcileTask, runner: TaskRunner): Report {
  const buffers = RunBuffers.of(runner, usedEdgesFormat(runner.domain));
  const { merger, outbox, format } = buffers;
  const { stateWords, recordWords } = format;
  const end = merger.merge(slice);
  const { words } = merger;
  const { kept, leastRank } = dropSpent(words, end, format, tooSteep);
  for (let at = 0; at < kept && leastRank < NO_COST; at += recordWords) {
    if (words[at + stateWords + RANK] !== leastRank) continue;
    const costs = outbox.add(QUEUE, 0, words, at);
    copyWords(words, at + stateWords, outbox.words, costs, recordWords - stateWords);
  }
  return buffers.finish({ expanded: 0, generated: 0 }, buffers.keep([FRONTIER, 0], kept));
}
