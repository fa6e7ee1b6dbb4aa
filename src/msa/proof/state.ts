import type { Counts } from '../../search/context.js';
import type { SearchResult } from '../../search/options.js';
import { cheapestBound } from '../bounds/cheapest.js';
import type { Bounds } from '../bounds/sweep.js';
import { complement } from '../scoring/costs.js';
import { profilePoints } from '../scoring/column-scores.js';
import type { Layout } from '../layout.js';
import { type Objective, scoreOfPoints } from '../scoring/objective.js';
import type { Evidence } from './evidence.js';

const BEATEN_BOUND = 'An alignment beats its bound. This is a fault in exalign.';

/** The best alignment so far, and how much better one could be. It is true at every moment of a run. */
export class ProofState implements Bounds {
  stage = 'first alignment';
  /** The cost of `layout`. */
  upperBound: number;
  /** No alignment costs less. */
  lowerBound = 0;
  readonly counts: Omit<Counts, 'layers'> = { expanded: 0, generated: 0, bytesWritten: 0, peakStored: 0 };
  resumed = false;
  memoryLimited = false;
  /** How much of the effort is done, from 0 to 1. It never falls. */
  share = 0;
  /** What the user should know of how the run went. */
  readonly warnings: string[] = [];
  /** Set if the proof is to be checked, or its margins measured. */
  evidence?: Evidence;

  constructor(
    readonly objective: Objective,
    public layout: Layout,
    private readonly onChange: (state: ProofState) => void = () => {},
  ) {
    this.upperBound = this.costOf(layout);
    this.raiseLowerBound(complement(objective, Math.floor(cheapestBound(objective))));
  }

  get gap(): number {
    return this.upperBound - this.lowerBound;
  }

  get proven(): boolean {
    return this.gap === 0;
  }

  get score(): number {
    return scoreOfPoints(this.objective, complement(this.objective, this.upperBound));
  }

  get bound(): number {
    return scoreOfPoints(this.objective, complement(this.objective, this.lowerBound));
  }

  enter(stage: string): void {
    this.stage = stage;
    this.report();
  }

  report(): void {
    this.onChange(this);
  }

  advanceTo(share: number): void {
    this.share = Math.max(this.share, Math.min(share, 1));
  }

  warn(warning: string): void {
    if (!this.warnings.includes(warning)) this.warnings.push(warning);
  }

  /** Keeps the layout if it is better. It is scored afresh, so no table's word is taken for it. */
  offer(layout: Layout): boolean {
    const cost = this.costOf(layout);
    if (cost < this.lowerBound) throw new Error(BEATEN_BOUND);
    if (cost >= this.upperBound) return false;
    this.layout = layout;
    this.upperBound = cost;
    this.report();
    return true;
  }

  /** Takes a bound on all alignments. The best so far is one of them, which puts every bound to a test. */
  raiseLowerBound(bound: number): void {
    if (!(bound <= this.upperBound)) throw new Error(BEATEN_BOUND);
    this.lowerBound = Math.max(this.lowerBound, bound);
  }

  /** Takes over what the proof of a piece has counted and met. */
  absorb({ counts, memoryLimited, warnings }: ProofState): void {
    this.count({ ...counts, resumed: false });
    this.memoryLimited ||= memoryLimited;
    for (const warning of warnings) this.warn(warning);
  }

  count(result: ProofState['counts'] & Pick<SearchResult, 'resumed' | 'stoppedBy'>): void {
    const { counts } = this;
    counts.expanded += result.expanded;
    counts.generated += result.generated;
    counts.bytesWritten += result.bytesWritten;
    counts.peakStored = Math.max(counts.peakStored, result.peakStored);
    if (result.peakImbalance)
      counts.peakImbalance = Math.max(counts.peakImbalance ?? 1, result.peakImbalance);
    this.resumed ||= result.resumed;
    this.memoryLimited ||= result.stoppedBy === 'memory';
  }

  private costOf(layout: Layout): number {
    return complement(this.objective, profilePoints(this.objective, layout));
  }
}
