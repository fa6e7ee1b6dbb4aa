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
  private kept?: { name: string; scratch: Scratch };

  constructor(
    readonly domain: Domain,
    access: StoreAccess,
  ) {
    this.store = new Store(access);
  }

  /** Working memory that is kept from task to task, until one asks for another kind. */
  scratch<Kept extends Scratch>(name: string, make: () => Kept): Kept {
    if (this.kept?.name !== name) {
      this.kept?.scratch.release();
      this.kept = { name, scratch: make() };
    }
    return this.kept.scratch as Kept;
  }

  release(): void {
    this.kept?.scratch.release();
    this.kept = undefined;
    this.store.release();
  }
}
