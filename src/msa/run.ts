import { defaultMemoryBytes, defaultThreads, usableThreads } from '#host';
import { InputError } from '../errors.js';
import { formatMebibytes } from '../runtime/memory.js';
import { withTimeLimit } from '../runtime/time-limit.js';
import type { AlgorithmName } from '../search/algorithms/registry.js';
import type { Sequence, SequenceType } from '../sequence.js';
import { ALPHABETS } from './records/alphabet.js';
import { distinctSequences, familyOf, type Distinct, type Family } from './records/family.js';
import type { Layout } from './layout.js';
import {
  admit,
  allowanceForDistance,
  hasRoomForRows,
  LEAST_MEMORY_BYTES,
  needToAlign,
  type Need,
} from './memory.js';
import { loadModels } from './model/model.js';
import { keepsGivenOrder } from './objectives/older-models/releases.js';
import type { AlignOptions, AlignResult } from './options.js';
import { alignAlongTree, alignByModel } from './progressive/by-model.js';
import { secondsAfterStop } from './progressive/pinning.js';
import type { Effort } from './proof/effort.js';
import type { ProofOptions } from './proof/proof.js';
import { ProofState } from './proof/state.js';
import type { Objective } from './scoring/objective.js';
import type { SparseScores } from './scoring/sparse-scores.js';
import { resolveScoring, typeOf, type Scoring } from './objectives/resolve.js';
import { withTeam } from './team.js';
import type { GuideTree } from './tree/guide-tree.js';
import { newickOfEdges, treeOfNewick } from './tree/newick-trees.js';
import { spanningTree, type Edge } from './tree/spanning-tree.js';

/** What either way of aligning ends with. */
export interface Outcome extends Pick<
  AlignResult,
  'score' | 'bound' | 'scoring' | 'sampleSize' | 'alignedBy' | 'differenceFromModel'
> {
  layout: Layout;
  state: ProofState;
}

/** One call of `align`: its input in a fixed order, its limits, and the stages that it can take. */
export class Run {
  readonly type: SequenceType;
  /** In upper case, and in an order that does not depend on that of the records. Layouts have this order. */
  readonly sequences: string[];
  readonly signal: AbortSignal;
  /** Stops the making of a first alignment, early enough for the run to end at its time limit. */
  readonly earlySignal: AbortSignal;
  readonly memoryBytes: number;
  /** What the work directories' run began with. It must be set before the first call of `scoring`. */
  storedScores?: SparseScores;
  /** Whether a stop cut the model's alignment short, so that a matrix finished it. */
  wasHurried = false;
  private readonly startedAt = performance.now();
  private readonly lengths: number[];
  private readonly threads: number;
  /** Those of them that have room for a table of the model. */
  private readonly modelThreads: number;
  private readonly need: Need;
  /** The record that each of `sequences` is. */
  private readonly order: number[];
  private readonly distinct: Distinct;
  private readonly givenTree?: GuideTree;
  private edges?: Edge[];
  private resolved?: Promise<Scoring>;

  /** `records` have no gaps. */
  constructor(
    readonly records: readonly Sequence[],
    readonly options: AlignOptions,
    { keepsOrder = keepsGivenOrder(options) } = {},
  ) {
    this.memoryBytes = options.memoryBytes ?? defaultMemoryBytes();
    this.threads = usableThreads(options.threads ?? defaultThreads());
    if (this.memoryBytes < LEAST_MEMORY_BYTES) {
      throw new InputError(
        `a memory limit of ${formatMebibytes(this.memoryBytes)} is too small: an alignment needs at least ${formatMebibytes(LEAST_MEMORY_BYTES)}`,
      );
    }
    this.lengths = records.map(({ letters }) => letters.length);
    this.need = allowanceForDistance(records.map(({ letters }) => letters))(needToAlign(this.lengths));
    this.modelThreads = admit(this.need, options);
    const { signal, timeLimitSeconds = Infinity } = options;
    this.signal = withTimeLimit(signal, timeLimitSeconds);
    this.earlySignal = withTimeLimit(
      signal,
      Math.max(0, timeLimitSeconds - secondsAfterStop(this.lengths, this.threads)),
    );
    this.type = typeOf(records, options);
    this.distinct = distinctSequences(records.map(({ letters }) => letters));
    const { sequences, indices, order } = this.distinct;
    this.order = keepsOrder ? records.map((_, i) => i) : order;
    this.sequences = this.order.map((i) => sequences[indices[i]]);
    if (options.tree !== undefined) this.givenTree = treeOfNewick(options.tree, records, this.distinct);
  }

  get seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  get stoppedBy(): NonNullable<AlignResult['stoppedBy']> {
    if (this.options.signal?.aborted) return 'signal';
    return this.earlySignal.aborted ? 'time-limit' : 'effort';
  }

  /** The work has room already for rows as wide as the longest sequence. */
  hasRoomForRows(width: number): boolean {
    const { lengths } = this;
    const wider = { rows: lengths.length, width: width - lengths.reduce((a, b) => Math.max(a, b)) };
    return hasRoomForRows(wider, this.need, this.options);
  }

  inFixedOrder({ width, columns }: Layout): Layout {
    return { width, columns: this.order.map((i) => columns[i]) };
  }

  inGivenOrder({ width, columns }: Layout): Layout {
    const given = columns.slice();
    this.order.forEach((i, row) => (given[i] = columns[row]));
    return { width, columns: given };
  }

  /** What decides a model's scores, apart from the model. */
  get scoredInput(): string[] {
    return [String(this.options.preset).toLowerCase(), this.type, ...this.sequences];
  }

  get proofOptions(): Omit<ProofOptions, 'effort'> {
    const { memoryBytes, threads, signal, scoredInput } = this;
    const { heuristic = 'shifted', cutoff, workDirs, executor, tuning } = this.options;
    const algorithm = (this.options.algorithm ?? 'pe2a') as AlgorithmName;
    const search = { algorithm, cutoff, workDirs, memoryBytes, threads, signal, executor, tuning };
    return { heuristic, search, scoredInput };
  }

  scoring(): Promise<Scoring> {
    const { type, signal, memoryBytes, threads, storedScores } = this;
    return (this.resolved ??= resolveScoring(
      this.order.map((i) => this.records[i]),
      { ...this.options, type, signal, memoryBytes, threads, storedScores },
    ));
  }

  async alignByModel(): Promise<Layout> {
    const { givenTree, earlySignal: signal, modelThreads: threads } = this;
    const { onShare, models = loadModels(this.type) } = this.options;
    const family = this.family();
    const onMerged = (share: number): void => onShare?.(share, 'merges');
    const { width, columns } = await withTeam({ threads, signal }, async (team) => {
      if (!givenTree)
        this.edges = await spanningTree(family, team, (share) => onShare?.(share, 'guide tree'));
      const layout = await (givenTree
        ? alignAlongTree(family, models, givenTree, team, onMerged)
        : alignByModel(family, models, this.edges!, team, onMerged));
      this.wasHurried = team.meter.wasHurried;
      return layout;
    });
    return { width, columns: this.order.map((i) => columns[this.distinct.indices[i]]) };
  }

  /** The state of a proof that starts from a layout, and tells the caller how it goes. */
  startProof(objective: Objective, layout: Layout): ProofState {
    const { onProgress, onShare } = this.options;
    return new ProofState(objective, layout, ({ stage, score, bound, share, memoryLimited }) => {
      onProgress?.({ stage, seconds: this.seconds, score, bound, ...(memoryLimited && { memoryLimited }) });
      onShare?.(share, stage);
    });
  }

  async prove(state: ProofState, effort: Effort, isUseless?: ProofOptions['isUseless']): Promise<void> {
    const { prove } = await import('./proof/prove.js');
    await prove(state, { ...this.proofOptions, effort, isUseless });
    for (const warning of state.warnings) this.options.onWarning?.(warning);
  }

  async newickTree(): Promise<string> {
    if (this.options.tree !== undefined) return this.options.tree;
    this.edges ??= await withTeam({ threads: this.modelThreads }, (team) =>
      spanningTree(this.family(), team),
    );
    return newickOfEdges(this.edges, this.records, this.distinct);
  }

  private family(): Family {
    return familyOf(ALPHABETS[this.type], this.distinct.sequences);
  }
}
