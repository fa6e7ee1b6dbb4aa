import type { Outcome, SearchContext } from '../context.js';
import { costBelow } from '../costs.js';
import type { Goal } from '../nodes/expansion.js';
import { traceBack } from '../path.js';
import type { Coordinator } from '../coordinator.js';
import {
  addTo,
  blocksToVisit,
  type Bucket,
  emptyBucket,
  findMove,
  firstKeysOf,
  holdMerged,
  takeInArrivals,
  type Totals,
  totalsOf,
} from './bucket.js';
import type { TableShape } from './transposition-table.js';
import { bucketOf, groupStart, Keys } from './keys.js';
import { boundForCount, type LayerPlan, nextShare, type Policy } from './policies.js';
import type { Split } from './split.js';
import type { Visit, VisitResult } from './visit.js';

/** A bound below every `F`: the visit only merges. */
const MERGE_ONLY = -1;

/** Where states have depths, the parallel work comes from buckets of one depth, so they are kept small. */
const DEPTH_BUCKET_NODES = 1 << 12;
const DEPTH_BUCKETS = 1 << 11;
/** Of the rise in `f` so far. */
const HORIZON_SHARE = 1 / 24;

/** The whole search, as it goes into checkpoints. */
export interface EngineState {
  /** In order of their keys. */
  buckets: Bucket[];
  /** Of the layout of those keys. Checkpoints of release 0.1 lack it. */
  groupKeys?: number;
  layer?: LayerPlan;
  /** The buckets that the step under way has yet to visit, in order, and its bound. */
  pending: number[];
  stepBound: number;
  goal?: Goal;
}

/**
 * Best-first search in layers, with hash-based delayed duplicate detection (Hatem, Burns and Ruml 2018).
 * A layer expands the nodes within a bound, in steps that each visit some buckets side by side. No decision
 * depends on the threads or the memory, so neither does the result.
 */
export class BucketEngine {
  private firstKeys: Float64Array;
  /** As of the last step. */
  private totals: Totals;

  constructor(
    private readonly context: SearchContext,
    private readonly coordinator: Coordinator,
    private readonly shape: TableShape,
    private readonly policy: Policy,
    private readonly state: EngineState,
  ) {
    this.firstKeys = firstKeysOf(state.buckets);
    this.totals = totalsOf(state.buckets, shape.format);
  }

  async run(): Promise<Outcome> {
    const { context, state } = this;
    while (!this.isFinished() && context.goesOn()) {
      if (state.pending.length === 0) await this.planStep();
      await this.runStep();
      this.totals = totalsOf(state.buckets, this.shape.format);
    }
    const stoppedBy = this.isFinished() ? undefined : context.stopReason;
    if (context.isResumable({ stoppedBy })) await this.coordinator.checkpoint(state);
    return { path: state.goal && (await this.pathTo(state.goal)), stoppedBy };
  }

  private get upperBound(): number {
    return this.state.goal?.cost ?? this.context.upperBound;
  }

  private isFinished(): boolean {
    this.context.noteStored(this.totals.stored);
    this.context.raiseLowerBound(Math.min(this.totals.leastF, this.upperBound));
    return this.context.lowerBound >= this.upperBound;
  }

  private async planStep(): Promise<void> {
    const { state, policy, context } = this;
    state.buckets.forEach(takeInArrivals);
    const usefulF = costBelow(context.domain, this.upperBound);
    const isMidLayer = context.domain.depth && state.layer && this.totals.leastF <= state.layer.bound;
    const dirty = (): Bucket[] => state.buckets.filter(({ dirty, held }) => dirty && held.leastF <= usefulF);
    // A histogram is only true once the duplicates are gone.
    if (!isMidLayer && policy.widensLayers && dirty().length > 0) return this.beginStep(dirty, MERGE_ONLY);
    if (!isMidLayer) this.beginLayer(usefulF);
    const bound = Math.min(state.layer!.bound, usefulF);
    await this.beginStep(() => this.bucketsToExpand(bound), bound);
  }

  private beginLayer(usefulF: number): void {
    const { state } = this;
    const { stored, leastF } = this.totals;
    const { layers } = this.context.counts;
    const share = this.policy.widensLayers ? nextShare(stored, state.layer) : 0;
    const wanted = share > 0 ? boundForCount(state.buckets, share * stored) : 0;
    const bound = Math.min(Math.max(wanted, leastF, state.layer?.bound ?? 0), usefulF);
    state.layer = { bound, stored, share };
    if (bound > layers[layers.length - 1].bound) layers.push({ bound, expanded: 0 });
  }

  /** With depths, only the shallowest buckets: a node is then expanded after all of its parents. */
  private bucketsToExpand(bound: number): Bucket[] {
    const { buckets } = this.state;
    const isDue = ({ held }: Bucket): boolean => held.leastF <= bound;
    if (!this.context.domain.depth)
      return buckets.filter(isDue).sort((a, b) => a.held.leastF - b.held.leastF);
    const first = buckets.findIndex(isDue);
    const nextDepth = groupStart(buckets[first].firstKey, this.shape) + this.shape.groupKeys;
    return buckets.slice(first, bucketOf(this.firstKeys, nextDepth - 1) + 1).filter(isDue);
  }

  private async beginStep(choose: () => Bucket[], bound: number): Promise<void> {
    const { state } = this;
    let chosen = choose();
    if (await this.splitLarge(chosen)) {
      if (this.context.pacer.aborted) return;
      chosen = choose();
    }
    for (const bucket of chosen)
      if (bucket.deferred && bucket.deferred.leastF <= bound) bucket.deferred = undefined;
    state.pending = chosen.map(({ firstKey }) => bucketOf(this.firstKeys, firstKey));
    state.stepBound = bound;
  }

  /** Half a table is left for the nodes that a visit adds. */
  private get bucketNodes(): number {
    const most = this.shape.capacity / 2;
    if (!this.context.domain.depth) return most;
    return Math.min(Math.max(this.totals.stored / DEPTH_BUCKETS, DEPTH_BUCKET_NODES), most);
  }

  /** Returns whether there were any. */
  private async splitLarge(candidates: readonly Bucket[]): Promise<boolean> {
    const { state, shape, coordinator } = this;
    const mostWords = this.bucketNodes * shape.format.recordWords;
    const large = candidates.filter(({ held }) => held.words > mostWords);
    if (large.length === 0) return false;
    const { firstKeys } = this;
    const splits = large.map(({ firstKey, held }): Split => {
      const next = firstKeys[bucketOf(firstKeys, firstKey) + 1] ?? Infinity;
      return {
        shape,
        blocks: held.blocks,
        range: [firstKey, next],
        parts: Math.ceil((2 * held.words) / mostWords),
      };
    });
    const partsOf = new Map<Bucket, Bucket[]>();
    const small = state.buckets.length === 1;
    for await (const { firstKeys, deliveries } of coordinator.map('splitBucket', splits, { small })) {
      const parts = Array.from(firstKeys, emptyBucket);
      for (const delivery of deliveries) addTo(parts[delivery.bucket].arrived, delivery);
      parts.forEach(takeInArrivals);
      const bucket = large[partsOf.size];
      coordinator.free(bucket.held.blocks.splice(0));
      partsOf.set(bucket, parts);
    }
    for (const [bucket, parts] of partsOf) {
      state.buckets.splice(state.buckets.indexOf(bucket), 1, ...parts);
    }
    this.firstKeys = firstKeysOf(state.buckets);
    return true;
  }

  /**
   * Visits the pending buckets, and takes the results in order. Tasks that were started ahead are dropped
   * when a new solution or the end of the budget would have changed them.
   */
  private async runStep(): Promise<void> {
    const { state, context, coordinator } = this;
    for await (const result of coordinator.map('visitBucket', this.visits(), { small: this.isStepSmall() })) {
      if (result.expanded > context.expansionsLeft) {
        const { merged, deliveries } = result;
        return coordinator.free([merged, merged.deferred ?? [], deliveries].flat().map(({ block }) => block));
      }
      this.accept(state.pending.shift()!, result);
      if (result.goal) {
        state.goal = result.goal;
        state.pending = state.pending.filter((index) => state.buckets[index].held.leastF < this.upperBound);
      }
      if (coordinator.checkpointDue) await coordinator.checkpoint(state);
      if (result.goal || context.stopReason) return;
    }
  }

  /** With depths there are very many steps, and one small bucket is visited sooner than it is sent to a thread. */
  private isStepSmall(): boolean {
    const { pending, buckets } = this.state;
    if (!this.context.domain.depth || pending.length !== 1) return false;
    const { held, deferred } = buckets[pending[0]];
    return held.words - (deferred?.words ?? 0) <= DEPTH_BUCKET_NODES * this.shape.format.recordWords;
  }

  /** Layers of one `f` each expand very few of a lattice's open nodes, so most can stay unread for many layers. */
  private horizon(bound: number): number {
    const { domain, start } = this.context;
    if (!domain.depth || this.policy.widensLayers) return Infinity;
    return bound + Math.max(bound - start.h, 0) * HORIZON_SHARE;
  }

  private *visits(): Generator<Visit> {
    const { state, shape, firstKeys, upperBound, policy, context } = this;
    const bound = state.stepBound;
    const common = {
      shape,
      firstKeys,
      upperBound,
      bound,
      horizon: this.horizon(bound),
      cutoff: policy.cutoff,
    };
    for (const bucket of [...state.pending]) {
      yield {
        ...common,
        bucket,
        ...blocksToVisit(state.buckets[bucket]),
        maxExpansions: context.expansionsLeft,
      };
    }
  }

  private accept(index: number, { merged, deliveries, expanded, generated }: VisitResult): void {
    const { buckets } = this.state;
    const { counts } = this.context;
    this.coordinator.free(blocksToVisit(buckets[index]).blocks);
    holdMerged(buckets[index], merged);
    for (const delivery of deliveries) addTo(buckets[delivery.bucket].arrived, delivery);
    counts.expanded += expanded;
    counts.generated += generated;
    counts.layers[counts.layers.length - 1].expanded += expanded;
  }

  private pathTo(goal: Goal): Promise<Uint32Array[]> {
    const { context, firstKeys, shape, coordinator } = this;
    const keys = new Keys(context.domain, shape);
    return traceBack(context, goal, (state) => {
      const bucket = this.state.buckets[bucketOf(firstKeys, keys.ofState(state))];
      return findMove(bucket, state, shape.format, coordinator.store);
    });
  }
}
