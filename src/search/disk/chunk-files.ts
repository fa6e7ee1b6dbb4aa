import { rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { makeFolders } from '../../runtime/node/folders.js';
import { bytesOf, type Chunk, type StoreAccess, type StoredBlock } from '../storage/chunk.js';
import {
  checkHeader,
  checksumOf,
  commitFile,
  damaged,
  FILE_HEADER,
  flushFile,
  flushFolder,
  readExactly,
  unwritable,
} from './files.js';
import { removeFiles, removeIfEmpty } from './work-directory.js';

const CHUNK_NAME = /^[0-9a-f-]+$/;

/** The files of one search's chunks. */
export class ChunkFiles {
  private hasFolder = false;

  constructor(private readonly access: StoreAccess) {}

  write(chunk: Chunk, words: Uint32Array): void {
    const { folders, temporary } = this.access;
    try {
      if (temporary && !this.hasFolder) makeFolders(folders[0], { mode: 0o700 });
      this.hasFolder = true;
    } catch (error) {
      throw unwritable(folders[0], error);
    }
    commitFile(this.pathOf(chunk), [FILE_HEADER, bytesOf(words)]);
  }

  read({ chunk, start, checksum }: StoredBlock, into: Uint32Array): void {
    const path = this.pathOf(chunk);
    const bytes = readExactly(path, FILE_HEADER.length + 4 * start, bytesOf(into));
    if (checksumOf(bytes) !== checksum) throw damaged(path, 'its checksum is wrong');
  }

  /** Waits until a chunk's file is on its disk. */
  flush(chunk: Chunk): Promise<void> {
    return flushFile(this.pathOf(chunk));
  }

  /** Waits until the names of the files are on their disks. */
  flushNames(): void {
    this.access.folders.forEach(flushFolder);
  }

  /** Refuses a file that is missing, cut short or of another format. */
  check(chunk: Chunk): void {
    const path = this.pathOf(chunk);
    checkHeader(path);
    if (statSync(path).size < FILE_HEADER.length + chunk.bytes) throw damaged(path, 'it is cut short');
  }

  remove(chunk: Chunk): void {
    rmSync(this.pathOf(chunk), { force: true });
  }

  /** Deletes this search's files, those of killed runs and repeated tasks included. */
  removeAllBut(isKept: (chunkName: string) => boolean): void {
    const { folders, prefix, temporary } = this.access;
    const isOurs = (name: string): boolean => name.startsWith(`${prefix}-`) && /\.(nodes|draft)$/.test(name);
    for (const folder of folders)
      removeFiles(folder, (name) => isOurs(name) && !isKept(basename(name, '.nodes')));
    if (temporary) removeIfEmpty(folders[0]);
  }

  /** The random end of the name spreads the files evenly over the folders. */
  private pathOf({ name }: Chunk): string {
    if (!CHUNK_NAME.test(name)) throw new Error(`"${name}" is not the name of a work file`);
    const { folders } = this.access;
    return join(folders[parseInt(name.slice(-6), 16) % folders.length], `${name}.nodes`);
  }
}
