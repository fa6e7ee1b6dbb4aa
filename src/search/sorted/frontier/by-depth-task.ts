import { InputError } from '../../../errors.js';
import { type Domain, NO_MOVE } from '../../domain.js';
import type { TaskRunner } from '../../execution/runner.js';
import { copyWords, sameState } from '../../nodes/states.js';
import type { Slice } from '../intervals.js';
import { checkedCost } from '../outbox.js';
import type { RunFormat } from '../run.js';
import { type Findings, type Report, RunBuffers } from '../buffers.js';
import type { Waypoint } from './route.js';

/** A record is a node and then its relay, an ancestor halfway along the path. Each is a state, `g` and `f`. */
export function depthFormat({ stateWords }: Domain): RunFormat {
  return { stateWords, costWords: 0, edgeWords: 0, recordWords: 2 * (stateWords + 2) };
}

export interface PathNode extends Waypoint {
  f: number;
}

/** What one iteration looks for. */
export interface Course {
  fromDepth: number;
  /** Without it, any goal. */
  to?: PathNode & { depth: number };
  maxF: number;
  /** A path's relay is its last node within both of these, or else the first after its root. */
  relayDepth: number;
  relayG: number;
}

export interface DepthTask {
  slice: Slice;
  depth: number;
  course: Course;
}

export interface Arrival {
  node: PathNode;
  relay: PathNode;
}

export interface DepthFindings extends Findings {
  arrival?: Arrival;
  /** No successor that was left out has a smaller `f`. */
  nextF: number;
}

class DepthVisit {
  readonly findings: DepthFindings = { expanded: 0, generated: 0, nextF: Infinity };
  private readonly words: Uint32Array;
  private readonly state: Uint32Array;

  constructor(
    private readonly task: DepthTask,
    private readonly buffers: RunBuffers,
  ) {
    this.words = buffers.merger.words;
    this.state = new Uint32Array(buffers.format.stateWords);
  }

  visit(at: number): void {
    const { words, state, findings } = this;
    const g = words[at + state.length];
    if (!this.isTarget(at)) {
      if (this.task.depth !== this.task.course.to?.depth) this.expand(at, g);
    } else if (g < (findings.arrival?.node.g ?? Infinity)) {
      findings.arrival = { node: this.nodeAt(at), relay: this.nodeAt(at + state.length + 2) };
    }
  }

  private isTarget(at: number): boolean {
    const { words, state } = this;
    const { to } = this.task.course;
    if (to) return sameState(words, at, to.state, 0, state.length);
    if (words[at + state.length] !== words[at + state.length + 1]) return false;
    copyWords(words, at, state, 0, state.length);
    return this.buffers.domains[0].isGoal(state);
  }

  private nodeAt(at: number): PathNode {
    const costs = at + this.state.length;
    return { state: this.words.slice(at, costs), g: this.words[costs], f: this.words[costs + 1] };
  }

  private expand(at: number, g: number): void {
    const { words, state, findings, buffers } = this;
    const { depth, course } = this.task;
    const { outbox } = buffers;
    const expansion = buffers.expansions[0];
    const nodeWords = state.length + 2;
    expansion.expand(words, at, g, NO_MOVE, 0, course.maxF);
    findings.expanded++;
    findings.nextF = Math.min(findings.nextF, expansion.nextF);
    const isRelay = depth <= course.relayDepth && g <= course.relayG;
    for (let i = 0; i < expansion.count; i++) {
      copyWords(expansion.states, i * state.length, state, 0, state.length);
      const nextDepth = buffers.domains[0].depth!(state);
      if (!(nextDepth > depth)) throw new InputError("the domain's depth does not grow along every edge");
      if (course.to && (nextDepth > course.to.depth || expansion.gs[i] > course.to.g)) continue;
      const costs = outbox.add(nextDepth, 0, state, 0);
      outbox.words[costs] = expansion.gs[i];
      outbox.words[costs + 1] = checkedCost(expansion.fs[i]);
      if (depth === course.fromDepth)
        copyWords(outbox.words, costs - state.length, outbox.words, costs + 2, nodeWords);
      else copyWords(words, isRelay ? at : at + nodeWords, outbox.words, costs + 2, nodeWords);
      findings.generated++;
    }
  }
}

/** Merges a slice of one depth and expands all of it. */
export async function expandDepth(task: DepthTask, runner: TaskRunner): Promise<DepthFindings & Report> {
  const buffers = RunBuffers.of(runner, depthFormat(runner.domain));
  const end = buffers.merger.merge(task.slice);
  const visit = new DepthVisit(task, buffers);
  await buffers.scan(end, visit);
  return buffers.finish(visit.findings);
}
