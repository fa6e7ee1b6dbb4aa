import type { Chunk, StoredBlock } from './chunk.js';
import type { Store } from './store.js';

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

  free({ chunk, words }: StoredBlock): void {
    const entry = this.live.get(chunk.name)!;
    entry.liveBytes -= 4 * words;
    if (entry.liveBytes === 0) this.discard(chunk);
  }

  discard(chunk: Chunk): void {
    this.live.delete(chunk.name);
    this.store.freeResident(chunk);
    if (chunk.address === undefined && !this.saved.has(chunk.name)) this.store.files.remove(chunk);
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
        this.store.files.write(chunk, words);
        bytes += chunk.bytes;
      }
      await Promise.all(batch.map((chunk) => this.store.files.flush(chunk)));
    }
    this.store.files.flushNames();
    return bytes;
  }

  /** Call when a checkpoint of `entries` has replaced the one before. */
  markSaved(): void {
    for (const [name, chunk] of this.saved) if (!this.live.has(name)) this.store.files.remove(chunk);
    this.saved = new Map(this.entries.map(({ chunk }) => [chunk.name, chunk]));
  }

  /** Goes on from a checkpoint's entries, which are all files now. */
  restore(entries: readonly LedgerEntry[]): void {
    for (const { chunk, liveBytes } of entries) {
      this.store.files.check(chunk);
      this.live.set(chunk.name, { chunk, liveBytes });
    }
    this.markSaved();
  }

  removeFiles({ keepSaved }: { keepSaved: boolean }): void {
    this.store.files.removeAllBut((name) => keepSaved && this.saved.has(name));
  }

  /** For folders that another run has taken over, and perhaps resumed from our checkpoint. */
  removeOwnUnsaved(): void {
    this.store.files.removeAllBut((name) => this.saved.has(name) || !this.store.isOwn(name));
  }
}
