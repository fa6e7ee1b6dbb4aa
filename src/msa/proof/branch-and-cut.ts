import { Meter } from '../../runtime/meter.js';
import { OutOfTableMemory } from '../bounds/kernels.js';
import type { TableMemory } from '../bounds/table-memory.js';
import { Relaxation, type ScoredLayout } from '../bounds/triangles/relaxation.js';
import { splice } from '../bounds/triangles/splice.js';
import { fitsLattice } from '../lattice/packing.js';
import { complement } from '../scoring/costs.js';
import { refineLayout } from '../refine/refine.js';
import { columnPoints } from '../scoring/column-scores.js';
import type { ListedObjective } from '../scoring/objective.js';
import { MANY_SEQUENCES } from './effort.js';
import { BranchLog } from './evidence.js';
import type { Method, Proof } from './proof.js';
import type { ProofState } from './state.js';

// The numbers below decide only how long a proof takes. Their measure is `npm run bench -- reach`, under `accurate`.

/** Most rounds price only so far from the labels that the program has. */
const MARGIN = 6;
/** Pricing whole tables waits until the rounds since the last time have taken this many times its work. */
const ROUNDS_PER_BOUND = 5;
/** About what a branch takes off the bound. */
const BRANCH_POINTS = 30;
/** A node has settled when so many rounds gain less than that, leave `SETTLED` of its gap, and the solver is at rest. */
const IDLE_ROUNDS = 6;
const SETTLED = 0.9;
/** So many rounds settle it even if the solver is not, and one more for each branch that the gap would take. */
const MAX_IDLE_ROUNDS = 5 * IDLE_ROUNDS;
/** A node that has nothing to branch on has not quite settled, and gets this many more tries. */
const MAX_RETRIES = 3;
/** A family that is settled before this round pays for no refinement. */
const FIRST_REFINED_ROUND = 10;
/** The n-th refinement is followed by n times this many times its work. */
const REFINEMENT_SPACING = 10;
/** Few sequences that cuts do not settle within about five seconds are better left to three-way tables. */
const FEW_SEQUENCES_WORK = 5e9;

/** A branch on the way to the node at hand. */
interface Branch {
  /** No alignment on either side earns more. */
  mostPoints: number;
  isReversed: boolean;
}

/** Without opening penalties the score is linear in the order of the letters. */
export function suitsCuts({ heuristic, state: { objective } }: Proof): boolean {
  const { open, endOpen } = objective.gaps;
  return heuristic === 'shifted' && objective.asSparse() !== undefined && open === 0 && endOpen === 0;
}

export const BY_CUTS: Method = {
  appliesTo: suitsCuts,

  async narrow(proof) {
    const { state, meter } = proof;
    const objective = state.objective.asSparse()!;
    const memory = await proof.openMemory();
    const hasTables = proof.fitsTables() && fitsLattice(objective);
    if (hasTables && proof.checkpoints?.holdsTables) return 'go on';
    const isFew = hasTables && objective.lengths.length < MANY_SEQUENCES;
    const work = isFew ? Math.min(proof.work / 4, FEW_SEQUENCES_WORK) : proof.work;
    proof.checkpoints?.restoreBounds(state);
    state.enter('pair tables');
    try {
      await memory.scoped(() => new BranchAndCut(proof, objective, memory, work).closeGap());
    } catch (error) {
      if (!(error instanceof OutOfTableMemory)) throw error;
      state.memoryLimited = true;
      if (!hasTables) return 'go on';
    }
    return hasTables && meter.spent < proof.work / 2 ? 'go on' : 'final';
  },
};

/** Tightens the relaxation round by round, and branches, depth first, where it settles on a mix of alignments. */
class BranchAndCut {
  private readonly state: ProofState;
  private readonly meter: Meter;
  private readonly relaxation: Relaxation;
  private readonly branches: Branch[] = [];
  private readonly log?: BranchLog;
  private best: ScoredLayout;
  private round = 0;
  private refinements = 0;
  /** The count of work at which the next one is due. */
  private refineAt = 0;
  /** The count of work at which whole tables are priced again. */
  private boundAt = 0;
  /** What the solver took in the last round. The search for cuts gets half as much. */
  private solverWork = Infinity;

  constructor(
    private readonly proof: Proof,
    private readonly objective: ListedObjective,
    memory: TableMemory,
    private readonly work: number,
  ) {
    const { state } = proof;
    [this.state, this.meter] = [state, memory.meter];
    this.relaxation = new Relaxation(objective, memory);
    if (state.evidence) this.log = state.evidence.branches = new BranchLog();
    this.best = { ...state.layout, points: columnPoints(objective, state.layout) };
  }

  /** Ends with a proof, or when the work is spent. */
  async closeGap(): Promise<void> {
    const { relaxation, branches } = this;
    this.startThreads();
    await relaxation.start(this.best);
    let [mostPoints, retries] = [Infinity, 0];
    while (retries <= MAX_RETRIES) {
      mostPoints = await this.tighten(mostPoints);
      if (this.state.proven || this.isSpent) return;
      if (mostPoints <= this.bestPoints) {
        [mostPoints, retries] = [this.backtrack(), 0];
      } else if (relaxation.branch(branches.length + 1)) {
        branches.push({ mostPoints, isReversed: false });
        this.logBranch();
        retries = 0;
      } else retries++;
    }
  }

  /** The size of the family says little about how long it takes, so the work so far counts too. */
  private startThreads(): void {
    const { proof, meter, relaxation } = this;
    proof.startThreadsFor(meter.spent + ROUNDS_PER_BOUND * relaxation.boundWork);
  }

  private get bestPoints(): number {
    return complement(this.objective, this.state.upperBound);
  }

  private get isSpent(): boolean {
    return this.meter.spent + this.relaxation.boundWork >= this.work;
  }

  /** Goes to the deepest side that is still open, and returns its bound. Without one the state would be proven. */
  private backtrack(): number {
    const { branches } = this;
    branches.length =
      1 + branches.findLastIndex((branch) => !branch.isReversed && branch.mostPoints > this.bestPoints);
    const branch = branches.at(-1);
    branch.isReversed = true;
    this.relaxation.reverseBranch(branches.length);
    this.logBranch();
    return branch.mostPoints;
  }

  private logBranch(): void {
    this.log?.enter(this.branches.length, this.relaxation.copyPricedCuts());
  }

  /** Every alignment lies in the node at hand, on a side that waits, or in a node that could not beat the best. */
  private raiseBound(mostPoints: number): void {
    const { branches } = this;
    const waiting = branches.filter(({ isReversed }) => !isReversed).map((branch) => branch.mostPoints);
    const elsewhere = branches.length > 0 ? Math.max(this.bestPoints, ...waiting) : -Infinity;
    this.state.raiseLowerBound(complement(this.objective, Math.max(mostPoints, elsewhere)));
  }

  /** Works on one node until it is ruled out or has settled, and returns the most points that it can hold. */
  private async tighten(mostPoints: number): Promise<number> {
    const { relaxation, meter } = this;
    const leastGuesses: number[] = [];
    for (let isLast = false; ;) {
      isLast ||= this.isSpent;
      let guess = isLast || meter.spent >= this.boundAt ? -Infinity : await relaxation.price(MARGIN);
      if (guess < this.bestPoints + 1) {
        guess = await relaxation.price();
        this.boundAt = meter.spent + ROUNDS_PER_BOUND * relaxation.boundWork;
        if (Math.floor(guess) < mostPoints) this.log?.priced(Math.floor(guess), relaxation.copyPricedCuts());
        mostPoints = Math.min(mostPoints, Math.floor(guess));
        this.raiseBound(mostPoints);
      }
      if (isLast || mostPoints <= this.bestPoints) break;
      // An alignment has overtaken a guess, so that was too low to judge the pace by.
      if (leastGuesses.at(-1) < this.bestPoints + 1) leastGuesses.length = 0;
      leastGuesses.push(Math.min(guess, leastGuesses.at(-1) ?? Infinity));
      const movement = await this.advance();
      if (mostPoints <= this.bestPoints) break;
      isLast = this.hasSettled(leastGuesses, movement);
    }
    this.raiseBound(mostPoints);
    return mostPoints;
  }

  private hasSettled(leastGuesses: readonly number[], movement: number): boolean {
    const gapBefore = (rounds: number): number =>
      (leastGuesses.at(-1 - rounds) ?? Infinity) - this.bestPoints;
    const gap = gapBefore(0);
    const roundsWhileMoving = MAX_IDLE_ROUNDS + Math.floor(gap / BRANCH_POINTS);
    const before = gapBefore(movement < BRANCH_POINTS ? IDLE_ROUNDS : roundsWhileMoving);
    return gap > SETTLED * before && before - gap < BRANCH_POINTS;
  }

  /** One round. Returns by about how many points the solver is still moving. */
  private async advance(): Promise<number> {
    const { relaxation, state, meter } = this;
    const { checkpoints } = this.proof;
    if (checkpoints?.due) checkpoints.saveBounds(state);
    this.startThreads();
    state.enter(`cutting, round ${++this.round}`);
    await relaxation.separate(this.round, this.solverWork / 2);
    const solverStart = meter.spent;
    const movement = await relaxation.solve(relaxation.upkeepWork);
    this.solverWork = meter.spent - solverStart;
    const before = this.best;
    const layouts = await relaxation.round(this.round);
    const inTurn = layouts.at(this.refinements % layouts.length);
    if (inTurn && this.round >= FIRST_REFINED_ROUND && meter.spent >= this.refineAt)
      layouts.push(await this.refine(inTurn));
    for (const layout of layouts) this.best = splice(this.best, layout);
    if (this.best !== before) {
      relaxation.follow(this.best);
      state.offer({ width: this.best.width, columns: this.best.columns });
    }
    return movement;
  }

  /** Rounding scatters letters where the solution is a mix, but it can lead to a better local optimum. */
  private async refine(rounded: ScoredLayout): Promise<ScoredLayout> {
    const meter = new Meter(this.proof.search.signal, () => this.state.report());
    const layout = await refineLayout(this.objective, rounded, { meter });
    const work = meter.spent;
    await this.meter.spendOrStop(work);
    this.refineAt = this.meter.spent + work * REFINEMENT_SPACING * ++this.refinements;
    return { ...layout, points: columnPoints(this.objective, layout) };
  }
}
