import { rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { InputError } from '../../errors.js';
import { TaskPool } from '../../runtime/node/task-pool.js';
import { namesAScore } from '../../msa/options.js';
import type { Sequence } from '../../sequence.js';
import { type FamiliesSetup, type FamilyAnswer, MATRIX_FOLDER, newId } from '../messages.js';
import type { FamilyOrder } from './family-thread.js';
import type { Resources, Service } from './service.js';

/** Aligns one family in each slot. */
export class FamilyService implements Service {
  private readonly pool: TaskPool<FamilyOrder, FamilyAnswer>;
  private readonly stopped = new AbortController();

  constructor(
    private readonly setup: FamiliesSetup,
    private readonly folders: readonly string[],
    private readonly resources: Resources,
  ) {
    this.pool = new TaskPool({
      entry: new URL('family-thread.js', import.meta.url),
      size: resources.slots.count,
      stop: this.stopped.signal,
    });
  }

  async run(task: unknown, signal: AbortSignal): Promise<FamilyAnswer> {
    const { slots } = this.resources;
    const attempt = (sharers: number): Promise<FamilyAnswer> =>
      this.attempt(task as Sequence[], sharers, signal);
    if (slots.count === 1) return attempt(1);
    // What looks like bad input may be a family that is too large for a slot's share of the memory.
    const answer = await attempt(slots.count).catch((error) => {
      if (!(error instanceof InputError)) throw error;
    });
    return answer && (!answer.result.memoryLimited || this.stopped.signal.aborted)
      ? answer
      : slots.alone(() => attempt(1));
  }

  stop(): void {
    this.stopped.abort();
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  /** Each attempt has its own files, so a second one, even at the same time, cannot disturb it. */
  private async attempt(sequences: Sequence[], sharers: number, signal: AbortSignal): Promise<FamilyAnswer> {
    const id = newId();
    const [folder] = this.folders;
    const { matrix } = this.setup.options;
    const workDirs = this.folders.map((each) => join(each, id));
    const options = {
      ...this.setup.options,
      matrix: matrix && join(folder, MATRIX_FOLDER, basename(matrix)),
      threads: Math.floor(this.resources.threads / sharers),
      memoryBytes: Math.floor(this.resources.memoryBytes / sharers),
      // Work directories would turn the default into a search for the best score.
      workDirs: namesAScore(this.setup.options) ? workDirs : undefined,
    };
    try {
      return await this.pool.run({ sequences, options }, signal);
    } finally {
      await Promise.allSettled(workDirs.map((dir) => rm(dir, { recursive: true, force: true })));
    }
  }
}
