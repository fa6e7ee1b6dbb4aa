import type { Domain } from '../domain.js';
import type { Scratch, TaskRunner } from '../execution/runner.js';
import { Expansion } from '../nodes/expansion.js';
import { Merger } from './merge.js';
import { type Address, type Delivery, Outbox } from './outbox.js';
import { type RunFormat, writeRuns } from './run.js';

export interface Findings {
  expanded: number;
  generated: number;
}

/** What every task on runs reports. */
export interface Report extends Findings {
  deliveries: Delivery[];
  /** The records that it read. */
  merged: number;
}

const RECORDS_BETWEEN_CLOCK_READS = 512;

/** What a thread keeps from one task on runs to the next. */
export class RunBuffers implements Scratch {
  /** Begins a task. */
  static of(runner: TaskRunner, format: RunFormat): RunBuffers {
    const buffers = runner.scratch(`runs ${format.edgeWords}`, () => new RunBuffers(runner, format));
    buffers.merger.records = buffers.otherMerger.records = 0;
    // A task that failed may have left records behind.
    buffers.outbox.clear();
    return buffers;
  }

  readonly merger: Merger;
  /** For a second slice, to be compared with the first. */
  readonly otherMerger: Merger;
  readonly outbox: Outbox;
  /** By direction: the domain, and its reverse if it has one. */
  readonly domains: Domain[];
  readonly expansions: Expansion[];

  private constructor(
    private readonly runner: TaskRunner,
    readonly format: RunFormat,
  ) {
    const { store, domain } = runner;
    this.merger = new Merger(store, format);
    this.otherMerger = new Merger(store, format);
    this.outbox = new Outbox(store, format);
    this.domains = domain.reverse ? [domain, domain.reverse()] : [domain];
    this.expansions = this.domains.map((side) => new Expansion(side));
  }

  /** Shows `visitor` the merged records up to word `end`, with rests for the event loop. */
  async scan(end: number, visitor: { visit(at: number): void }): Promise<void> {
    const { runner } = this;
    const { recordWords } = this.format;
    const batchWords = RECORDS_BETWEEN_CLOCK_READS * recordWords;
    for (let first = 0; first < end && !runner.isUnwanted(); first += batchWords) {
      const batchEnd = Math.min(first + batchWords, end);
      for (let at = first; at < batchEnd; at += recordWords) visitor.visit(at);
      if (runner.pacer.due) await runner.pacer.rest();
    }
  }

  /** Stores the merged records up to word `end`, if there are any. */
  keep(address: Address, end: number): Delivery[] {
    if (end === 0) return [];
    return [{ address, run: writeRuns(this.runner.store, this.format, this.merger.words, [end])[0] }];
  }

  /** Ends a task. What it has to say is joined by what it read and what is in the outbox. */
  finish<Own extends Findings>(own: Own, kept: Delivery[] = []): Own & Report {
    const merged = this.merger.records + this.otherMerger.records;
    return { ...own, merged, deliveries: [...kept, ...this.outbox.take()] };
  }

  release(): void {
    for (const part of [this.merger, this.otherMerger, this.outbox]) part.release();
  }
}
