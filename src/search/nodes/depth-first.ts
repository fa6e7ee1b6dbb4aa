import type { Domain } from '../domain.js';
import { Expansion } from './expansion.js';
import type { Iteration } from './iteration.js';
import { sameState } from './states.js';

/** Where a depth-first search begins. It is no goal. */
export interface Root {
  state: Uint32Array;
  g: number;
  move: number;
}

/** A depth-first search within an iteration's bound. Level `depth` holds the successors of the path's node there. */
export class DepthFirst {
  expanded = 0;
  generated = 0;
  private readonly levels: Expansion[] = [];
  /** At each level, the successor that the path goes through. */
  private readonly taken: number[] = [];
  private depth = -1;
  private root!: Root;
  private isRootExpanded = false;

  constructor(
    private readonly domain: Domain,
    private readonly iteration: Iteration,
  ) {}

  /** The nodes of the longest path so far. */
  get peakStored(): number {
    return this.levels.length;
  }

  /** The paths that the iteration is given begin at the root. */
  begin(root: Root): void {
    this.root = root;
    this.isRootExpanded = false;
  }

  /** Returns whether it paused, with work left, because `expanded` reached the budget. */
  advance(budget: number): boolean {
    const { levels, taken, iteration, root } = this;
    if (!this.isRootExpanded) {
      if (this.expanded >= budget) return true;
      this.descend(root.state, 0, root.g, root.move);
      this.isRootExpanded = true;
    }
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
      } else if (this.expanded < budget) {
        this.descend(level.states, index * root.state.length, level.gs[index], level.moves[index]);
      } else {
        taken[this.depth]--;
        return true;
      }
    }
    return false;
  }

  private descend(words: Uint32Array, at: number, g: number, move: number): void {
    const { levels } = this;
    if (++this.depth === levels.length) levels.push(new Expansion(this.domain));
    const level = levels[this.depth];
    level.expand(words, at, g, move, 0, this.iteration.usefulF);
    this.taken[this.depth] = -1;
    this.expanded++;
    this.generated += level.count;
  }

  /** Without this, free edges or a problem with no solution would keep the search going for ever. */
  private closesCycle({ states }: Expansion, index: number): boolean {
    const { levels, taken, root } = this;
    const words = root.state.length;
    for (let depth = this.depth - 1; depth >= 0; depth--) {
      if (sameState(states, index * words, levels[depth].states, taken[depth] * words, words)) return true;
    }
    return sameState(states, index * words, root.state, 0, words);
  }

  private path(): Uint32Array[] {
    const levels = this.levels.slice(0, this.depth + 1);
    return [this.root.state, ...levels.map((level, depth) => level.stateOf(this.taken[depth]))];
  }
}
