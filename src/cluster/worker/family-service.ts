import { rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import type { AlignResult } from '../../msa/options.js';
import type { Sequence } from '../../sequence.js';
import { type FamiliesSetup, isBadInput, MATRIX_FOLDER, newId } from '../messages.js';
import type { FamilyOrder } from './family-thread.js';
import type { Resources, Service } from './service.js';

/** Aligns one family in each lane. */
export class FamilyService implements Service {
  private readonly pool: Piscina<FamilyOrder, AlignResult>;
  private readonly running = new Set<MessagePort>();
  private isStopped = false;

  constructor(
    private readonly setup: FamiliesSetup,
    private readonly folders: readonly string[],
    private readonly resources: Resources,
  ) {
    const filename = new URL('family-thread.js', import.meta.url).href;
    this.pool = new Piscina({
      filename,
      minThreads: 0,
      maxThreads: resources.lanes.count,
      idleTimeout: 60_000,
    });
    // An idle thread that dies is replaced, and a busy one fails its task.
    this.pool.on('error', () => {});
  }

  async run(task: unknown, signal: AbortSignal): Promise<AlignResult> {
    const { lanes } = this.resources;
    const attempt = (sharers: number): Promise<AlignResult> =>
      this.attempt(task as Sequence[], sharers, signal);
    if (lanes.count === 1) return attempt(1);
    // What looks like bad input may be a family that is too large for a lane's share of the memory.
    const result = await attempt(lanes.count).catch((error) => {
      if (!isBadInput(error)) throw error;
    });
    return result && (!result.memoryLimited || this.isStopped) ? result : lanes.alone(() => attempt(1));
  }

  stop(): void {
    this.isStopped = true;
    for (const port of this.running) port.postMessage('stop');
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }

  /** Each attempt has its own files, so a second one, even at the same time, cannot disturb it. */
  private async attempt(sequences: Sequence[], sharers: number, signal: AbortSignal): Promise<AlignResult> {
    const id = newId();
    const [folder] = this.folders;
    const { matrix } = this.setup.options;
    const options = {
      ...this.setup.options,
      matrix: matrix && join(folder, MATRIX_FOLDER, basename(matrix)),
      threads: Math.floor(this.resources.threads / sharers),
      memoryBytes: Math.floor(this.resources.memoryBytes / sharers),
      workDirs: this.folders.map((each) => join(each, id)),
    };
    const { port1, port2: stops } = new MessageChannel();
    this.running.add(port1);
    if (this.isStopped) port1.postMessage('stop');
    try {
      return await this.pool.run({ sequences, options, stops }, { transferList: [stops], signal });
    } finally {
      this.running.delete(port1);
      port1.close();
      await Promise.allSettled(options.workDirs.map((dir) => rm(dir, { recursive: true, force: true })));
    }
  }
}
