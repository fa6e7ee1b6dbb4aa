import { type Outcome, type SearchContext, TASK_BYTES } from '../context.js';
import type { TaskInput, TaskKind, TaskOutput } from '../tasks.js';
import type { StopReason } from '../options.js';
import { withCoordinator, type Coordinator } from '../coordinator.js';
import { type Interval, type Part, type Pile, shareOut, sliceOf } from './intervals.js';
import { joinRuns, recordsOf, type SortedRun, type RunFormat, writeRuns } from './run.js';
import type { Report } from './buffers.js';

/** The most that a task is meant to merge. */
const TASK_WORDS = 1 << 20;
/** A step with fewer records stays in one piece, on the main thread. */
const PARALLEL_RECORDS = 1 << 14;
const LEAST_SHARE_RECORDS = 1 << 12;
/** Every task reads a page of each run, so with many more it would read mostly other tasks' records. */
const MAX_FAN_IN = 32;

type RunTask = { [Kind in TaskKind]: TaskOutput<Kind> extends Report ? Kind : never }[TaskKind];

/** Unwinds a step that cannot be finished. */
class Stopped extends Error {
  constructor(readonly reason: StopReason) {
    super(reason);
  }
}

/** Carries out the steps of a search on sorted runs. A step is all or nothing. */
export class Steps {
  constructor(
    readonly context: SearchContext,
    readonly coordinator: Coordinator,
    readonly format: RunFormat,
    /** The records in all runs. It is saved with the search. */
    readonly stored: { records: number },
  ) {}

  /** The same search, for a phase that has other records. */
  withFormat(format: RunFormat): Steps {
    return new Steps(this.context, this.coordinator, format, this.stored);
  }

  /** A run of one record. */
  seed(...parts: Iterable<number>[]): SortedRun {
    const record = Uint32Array.from(parts.flatMap((part) => [...part]));
    this.stored.records++;
    return writeRuns(this.coordinator.store, this.format, record, [record.length])[0];
  }

  free(runs: readonly SortedRun[]): void {
    this.stored.records -= recordsOf(runs);
    for (const { pages } of runs) this.coordinator.free(pages);
  }

  /**
   * Merges runs, in place, until one task can read them beside so many `others`. A stop between two merges loses
   * nothing, as the list always stands for the same records.
   */
  async mergeDown(runs: SortedRun[], others = 0): Promise<void> {
    const { format } = this;
    while (runs.length + others > MAX_FAN_IN) {
      const oldest = runs.slice(0, MAX_FAN_IN);
      const reports = await this.run('mergeRuns', oldest, (interval) => ({
        slice: sliceOf(oldest, format, interval),
        format,
      }));
      this.free(runs.splice(0, MAX_FAN_IN));
      // At the back, so that runs of like size are merged with each other.
      runs.push(...this.keptRuns(reports));
    }
  }

  /** What a step kept of its intervals, as one run if there is anything. */
  keptRuns(reports: readonly Report[]): SortedRun[] {
    const pieces = reports.flatMap(({ deliveries }) => deliveries.map(({ run }) => run));
    return joinRuns(pieces, this.format);
  }

  /** Runs a task for each interval of some runs. Each record takes `weight` times the work of a merge. */
  run<Kind extends RunTask>(
    kind: Kind,
    runs: readonly SortedRun[],
    taskFor: (interval: Interval) => TaskInput<Kind>,
    weight = 1,
  ): Promise<TaskOutput<Kind>[]> {
    return this.runOnPiles(kind, [{ runs }], ([{ interval }]) => taskFor(interval), weight);
  }

  /** Returns the tasks' reports, in order. If the search must stop, it throws and leaves no trace. */
  async runOnPiles<Kind extends RunTask, Each extends Pile>(
    kind: Kind,
    piles: readonly Each[],
    taskFor: (parts: Part<Each>[]) => TaskInput<Kind>,
    weight = 1,
  ): Promise<TaskOutput<Kind>[]> {
    const { context, coordinator } = this;
    const { counts } = context;
    const records = weight * recordsOf(piles.flatMap(({ runs }) => runs));
    const shares = shareOut(piles, this.format, this.taskCount(records));
    const tasks = (function* (): Generator<TaskInput<Kind>> {
      for (const parts of shares) yield taskFor(parts);
    })();
    const small = records < PARALLEL_RECORDS;
    const reports: (TaskOutput<Kind> & Report)[] = [];
    let expanded = 0;
    for await (const output of coordinator.map(kind, tasks, { small })) {
      const report = output as TaskOutput<Kind> & Report;
      reports.push(report);
      for (const { run } of report.deliveries) this.stored.records += run.records;
      expanded += report.expanded;
      if (expanded > context.expansionsLeft) break;
    }
    context.noteStored(this.stored.records);
    if (context.pacer.aborted || expanded > context.expansionsLeft) {
      this.free(reports.flatMap(({ deliveries }) => deliveries.map(({ run }) => run)));
      throw new Stopped(context.pacer.aborted ? 'signal' : 'expansions');
    }
    counts.expanded += expanded;
    for (const { generated } of reports) counts.generated += generated;
    if (reports.length > 1) this.noteImbalance(reports);
    return reports;
  }

  /** Adds to the layer with this bound, which is the last one or a new one. */
  countInLayer(bound: number, reports: readonly Report[]): void {
    const { layers } = this.context.counts;
    if (layers.at(-1)?.bound !== bound) layers.push({ bound, expanded: 0 });
    for (const { expanded } of reports) layers[layers.length - 1].expanded += expanded;
  }

  private noteImbalance(reports: readonly Report[]): void {
    const { counts } = this.context;
    let [fullest, sum] = [0, 0];
    for (const { merged } of reports) [fullest, sum] = [Math.max(fullest, merged), sum + merged];
    counts.peakImbalance = Math.max(counts.peakImbalance ?? 1, (fullest * reports.length) / sum);
  }

  /** The same number for each worker, and enough that each fits in memory. */
  private taskCount(records: number): number {
    const { format, coordinator, context } = this;
    const taskRecords = context.options.tuning?.tableNodes ?? TASK_WORDS / format.recordWords;
    const workers =
      records < PARALLEL_RECORDS ? 1 : Math.min(coordinator.slots, Math.floor(records / LEAST_SHARE_RECORDS));
    return workers * Math.ceil(records / (workers * taskRecords));
  }
}

/** An algorithm whose whole state is plain data, which it changes only after a step has been run. */
export interface SteppedSearch<State> {
  format: RunFormat;
  /** Runs beyond this much memory go to files, whatever the limit. */
  mostResidentBytes?: number;
  begin(steps: Steps): State;
  /** Takes a step, or returns the outcome. */
  advance(steps: Steps, state: State): Promise<Outcome | undefined>;
}

interface Saved<State> {
  stored: { records: number };
  state: State;
}

export function searchInSteps<State>(context: SearchContext, search: SteppedSearch<State>): Promise<Outcome> {
  const { format, mostResidentBytes } = search;
  return withCoordinator(context, { taskBytes: TASK_BYTES, mostResidentBytes }, async (coordinator) => {
    const restored = coordinator.restore<Saved<State>>();
    const steps = new Steps(context, coordinator, format, restored?.stored ?? { records: 0 });
    const saved = restored ?? { stored: steps.stored, state: search.begin(steps) };
    try {
      for (;;) {
        const outcome = await search.advance(steps, saved.state);
        if (outcome) return outcome;
        if (coordinator.checkpointDue) await coordinator.checkpoint(saved);
      }
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
      const outcome = { stoppedBy: error.reason };
      if (context.isResumable(outcome)) await coordinator.checkpoint(saved);
      return outcome;
    }
  });
}
