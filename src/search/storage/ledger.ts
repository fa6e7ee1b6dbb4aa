import { rmSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { checkHeader, damaged, FILE_HEADER, flushFile } from './files.js';
import type { Block, Chunk, Store } from './store.js';
import { removeFiles } from './work-directory.js';

export interface LedgerEntry {
  chunk: Chunk;
  /** Of its blocks that are not freed yet. */
  liveBytes: number;
}

const FLUSHES_AT_ONCE = 16;

/** The coordinator's account of chunks. One goes with its last block, unless the checkpoint needs it. */
export class Ledger {
  private live = new Map<string, LedgerEntry>();
  /** The chunks that the checkpoint on disk refers to. */
  private saved = new Map<string, Chunk>();

  constructor(private readonly store: Store) {}

  get entries(): LedgerEntry[] {
    return [...this.live.values()];
  }

  /** Takes over new chunks, and returns how many of their bytes went to files. */
  adopt(chunks: readonly Chunk[]): number {
    for (const chunk of chunks) this.live.set(chunk.name, { chunk, liveBytes: chunk.bytes });
    return chunks.reduce((sum, { address, bytes }) => sum + (address === undefined ? bytes : 0), 0);
  }

  free({ chunk, words }: Block): void {
    const entry = this.live.get(chunk.name)!;
    entry.liveBytes -= 4 * words;
    if (entry.liveBytes === 0) this.discard(chunk);
  }

  discard(chunk: Chunk): void {
    this.live.delete(chunk.name);
    this.store.freeResident(chunk);
    if (chunk.address === undefined && !this.saved.has(chunk.name)) this.removeFile(chunk);
  }

  /** Puts every live chunk safely on disk, and returns the bytes that this wrote. */
  async flush(): Promise<number> {
    const unsaved = this.entries.map(({ chunk }) => chunk).filter(({ name }) => !this.saved.has(name));
    let bytes = 0;
    while (unsaved.length > 0) {
      const batch = unsaved.splice(-FLUSHES_AT_ONCE);
      for (const chunk of batch) {
        const words = this.store.residentWords(chunk);
        if (!words) continue;
        this.store.writeFile(chunk, words);
        bytes += chunk.bytes;
      }
      await Promise.all(batch.map((chunk) => flushFile(this.store.pathOf(chunk))));
    }
    return bytes;
  }

  /** Call when a checkpoint of `entries` has replaced the one before. */
  markSaved(): void {
    for (const [name, chunk] of this.saved) if (!this.live.has(name)) this.removeFile(chunk);
    this.saved = new Map(this.entries.map(({ chunk }) => [chunk.name, chunk]));
  }

  /** Goes on from a checkpoint's entries, which are all files now. */
  restore(entries: readonly LedgerEntry[]): void {
    for (const { chunk, liveBytes } of entries) {
      const path = this.store.pathOf(chunk);
      checkHeader(path);
      if (statSync(path).size < FILE_HEADER.length + chunk.bytes) throw damaged(path, 'it is cut short');
      this.live.set(chunk.name, { chunk, liveBytes });
    }
    this.markSaved();
  }

  /** Deletes this search's files, those of killed runs and repeated tasks included. */
  sweep({ keepSaved }: { keepSaved: boolean }): void {
    const { folders, prefix } = this.store.access;
    const isKept = (name: string): boolean => keepSaved && this.saved.has(basename(name, '.nodes'));
    const isOurs = (name: string): boolean => name.startsWith(`${prefix}-`) && /\.(nodes|draft)$/.test(name);
    for (const folder of folders) removeFiles(folder, (name) => isOurs(name) && !isKept(name));
  }

  private removeFile(chunk: Chunk): void {
    rmSync(this.store.pathOf(chunk), { force: true });
  }
}
