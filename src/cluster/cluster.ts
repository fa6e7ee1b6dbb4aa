import { realpath } from 'node:fs/promises';
import { InputError } from '../errors.js';
import { causeOf } from '../runtime/node/file-errors.js';
import { makeFolders } from '../runtime/node/folders.js';
import { Connection, type Notify } from './connection.js';
import type { Setup } from './messages.js';
import { Dispatcher, type WorkloadOptions } from './dispatcher.js';

/** A run's way to its workers. */
export class Cluster {
  /** Of the workloads that have closed. */
  finishedTasks = 0;
  private readonly told = new Set<string>();

  /** Fails at once if Redis or the shared directories are of no use. */
  static async open(url: string, workDirs: readonly string[] = [], notify: Notify): Promise<Cluster> {
    if (workDirs.length === 0) {
      throw new InputError('a queue needs a work directory that the workers share: add --work-dir');
    }
    const connection = await Connection.open(url, notify);
    try {
      await connection.checkScripts();
      return new Cluster(connection, await Promise.all(workDirs.map(realFolder)));
    } catch (error) {
      connection.close();
      throw error;
    }
  }

  private constructor(
    private readonly connection: Connection,
    readonly dirs: readonly string[],
  ) {}

  /** The caller closes the dispatcher, with `finish`. */
  async dispatch(setup: Setup, options?: WorkloadOptions): Promise<Dispatcher> {
    const dispatcher = new Dispatcher(this.connection, this.dirs, this.told);
    try {
      await dispatcher.open(setup, options);
      return dispatcher;
    } catch (error) {
      await dispatcher.close();
      throw error;
    }
  }

  async finish(dispatcher: Dispatcher): Promise<void> {
    await dispatcher.close();
    this.finishedTasks += dispatcher.finishedTasks;
  }

  /** Waits until there is a usable worker, or the signal aborts. */
  async waitForWorker(signal?: AbortSignal): Promise<void> {
    const dispatcher = await this.dispatch({ kind: 'probe' });
    try {
      await dispatcher.waitForWorker(signal);
    } finally {
      await this.finish(dispatcher);
    }
  }

  close(): void {
    this.connection.close();
  }
}

async function realFolder(dir: string): Promise<string> {
  try {
    makeFolders(dir);
    return await realpath(dir);
  } catch (error) {
    throw new InputError(`cannot write to the work directory ${dir}: ${causeOf(error)}`, { cause: error });
  }
}
