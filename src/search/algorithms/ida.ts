import type { Outcome, SearchContext } from '../context.js';
import { NO_MOVE } from '../domain.js';
import { BATCH_EXPANSIONS } from '../nodes/best-first.js';
import { Expansion } from '../nodes/expansion.js';
import { sameState } from '../nodes/states.js';
import type { StopReason } from '../options.js';
import { deepen, type Iteration } from './deepening.js';

/** A depth-first search. Level `depth` holds the successors of the path's node at that depth. */
class DepthFirst {
  private readonly levels: Expansion[] = [];
  /** At each level, the successor that the path goes through. */
  private readonly taken: number[] = [];
  private depth = -1;

  constructor(
    private readonly context: SearchContext,
    private readonly iteration: Iteration,
  ) {}

  async run(): Promise<StopReason | undefined> {
    const { context } = this;
    if (context.stopReason) return context.stopReason;
    this.descend(context.start.state, 0, 0, NO_MOVE);
    while (this.advance(Math.min(context.counts.expanded + BATCH_EXPANSIONS, context.maxExpansions))) {
      if (context.pacer.due) await context.pacer.rest();
      if (context.stopReason) return context.stopReason;
    }
    return undefined;
  }

  /** Returns whether it paused for the budget, with work left. */
  private advance(budget: number): boolean {
    const { levels, taken, iteration, context } = this;
    while (this.depth >= 0) {
      const level = levels[this.depth];
      const index = ++taken[this.depth];
      if (index === level.count) {
        this.depth--;
      } else if (level.fs[index] > iteration.usefulF || this.closesCycle(level, index)) {
        continue;
      } else if (level.isGoal(index)) {
        iteration.improve(level.gs[index], this.path());
        if (iteration.isSettled) return false;
      } else if (level.fs[index] > iteration.bound) {
        iteration.prune(level.fs[index]);
      } else if (context.counts.expanded < budget) {
        this.descend(level.states, index * context.domain.stateWords, level.gs[index], level.moves[index]);
      } else {
        taken[this.depth]--;
        return true;
      }
    }
    return false;
  }

  private descend(words: Uint32Array, at: number, g: number, move: number): void {
    const { context, levels } = this;
    if (++this.depth === levels.length) {
      levels.push(new Expansion(context.domain));
      context.noteStored(levels.length);
    }
    const level = levels[this.depth];
    level.expand(words, at, g, move, 0, this.iteration.usefulF);
    this.taken[this.depth] = -1;
    context.counts.expanded++;
    context.counts.generated += level.count;
  }

  /** Without this, free edges or a problem with no solution would keep the search going for ever. */
  private closesCycle({ states }: Expansion, index: number): boolean {
    const { levels, taken, context } = this;
    const words = context.domain.stateWords;
    for (let depth = this.depth - 1; depth >= 0; depth--) {
      if (sameState(states, index * words, levels[depth].states, taken[depth] * words, words)) return true;
    }
    return sameState(states, index * words, context.start.state, 0, words);
  }

  private path(): Uint32Array[] {
    const levels = this.levels.slice(0, this.depth + 1);
    return [this.context.start.state, ...levels.map((level, depth) => level.stateOf(this.taken[depth]))];
  }
}

/** IDA* (Korf 1985). */
export function ida(context: SearchContext): Promise<Outcome> {
  return deepen(context, { doubles: false }, (iteration) => new DepthFirst(context, iteration).run());
}

/** IDA*_CR (Sarkar, Chakrabarti, Ghose and De Sarkar 1991). */
export function idaCr(context: SearchContext): Promise<Outcome> {
  return deepen(context, { doubles: true }, (iteration) => new DepthFirst(context, iteration).run());
}
