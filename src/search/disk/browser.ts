// What `#disk` is in a browser, where a search stays in memory and on one thread. See node.ts.
import { InputError } from '../../errors.js';
import { StorageFull } from '../storage/chunk.js';

function refuse(): never {
  throw new InputError('workDirs needs Node.js: a browser has no files');
}

export const WorkDirectory = { open: refuse, peek: refuse };
export { refuse as checksumOf, refuse as searchIdentity, refuse as sha256, refuse as TaskPool };

export class ChunkFiles {
  write(): never {
    throw new StorageFull();
  }

  removeAllBut(): void {}
}

export const temporaryFolder = (name: string): string => name;
export const threadsCanLoad = (): boolean => false;
export const cleanUpOnExit = (): (() => void) => () => {};
