import { Pacer } from '../../runtime/pacer.js';
import type { Domain } from '../domain.js';
import type { StoreAccess } from '../storage/chunk.js';
import { Store } from '../storage/store.js';

export interface Scratch {
  release(): void;
}

/** What the tasks of one search have on one thread, where they run one at a time. */
export class TaskRunner {
  readonly store: Store;
  /** A long task rests when this is due, because it may be running on the main thread. */
  readonly pacer = new Pacer();
  /** Once this is true, the running task may return anything. */
  isUnwanted: () => boolean = () => false;
  private readonly scratches = new Map<string, Scratch>();

  constructor(
    readonly domain: Domain,
    access: StoreAccess,
  ) {
    this.store = new Store(access);
  }

  /** Working memory that is made once and kept from task to task. */
  scratch<Kept extends Scratch>(name: string, make: () => Kept): Kept {
    if (!this.scratches.has(name)) this.scratches.set(name, make());
    return this.scratches.get(name) as Kept;
  }

  release(): void {
    for (const scratch of this.scratches.values()) scratch.release();
    this.scratches.clear();
    this.store.release();
  }
}
