import type { TaskRunner } from '../execution/runner.js';
import { BATCH_EXPANSIONS } from '../nodes/best-first.js';
import { DepthFirst } from '../nodes/depth-first.js';
import { type Incumbent, Iteration, type Pruned } from '../nodes/iteration.js';

/** An open node of the first phase. It is no goal. */
export interface Subtree {
  state: number[];
  g: number;
  f: number;
  move: number;
}

export interface SubtreesTask {
  subtrees: Subtree[];
  bound: number;
  lowerBound: number;
  upperBound: number;
  maxExpansions: number;
}

export interface SubtreesResult {
  expanded: number;
  generated: number;
  pruned: Pruned;
  /** Its path, if it has one, begins at the root of a subtree. */
  best: Incumbent;
  isFinished: boolean;
}

/** Does one iteration's work below some nodes. */
export async function searchSubtrees(task: SubtreesTask, runner: TaskRunner): Promise<SubtreesResult> {
  const { domain, pacer } = runner;
  const iteration = new Iteration(domain, task.bound, task.lowerBound, { cost: task.upperBound });
  const search = new DepthFirst(domain, iteration);
  const result = (isFinished: boolean): SubtreesResult => {
    const { expanded, generated } = search;
    return { expanded, generated, pruned: iteration.pruned, best: iteration.best, isFinished };
  };
  for (const { state, g, f, move } of task.subtrees) {
    if (f > iteration.usefulF || iteration.isSettled) continue;
    search.begin({ state: Uint32Array.from(state), g, move });
    while (search.advance(Math.min(search.expanded + BATCH_EXPANSIONS, task.maxExpansions))) {
      if (search.expanded >= task.maxExpansions || runner.isUnwanted()) return result(false);
      if (pacer.due) await pacer.rest();
    }
  }
  return result(true);
}
