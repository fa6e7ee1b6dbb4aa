import type { ArenaMemory } from './arena.js';

/** Words that were written together: one file, or one stretch of the arena. It never changes. */
export interface Chunk {
  /** Unique, so a task that runs twice writes two chunks and harms neither. */
  name: string;
  bytes: number;
  /** Where it is in the arena of the session that wrote it. Without this it is a file. */
  address?: number;
}

/** The name of some stored words: plain data, for tasks, results and checkpoints. */
export interface StoredBlock {
  chunk: Chunk;
  /** In words, like `words`. */
  start: number;
  words: number;
  /** It is 0 where the block can never go to a file. */
  checksum: number;
}

/** All that a thread or another machine needs to reach a search's blocks. */
export interface StoreAccess {
  folders: readonly string[];
  /** The folders are made on the first write, so a search that fits in memory touches no disk. */
  temporary: boolean;
  /** Begins the name of every chunk of this search. */
  prefix: string;
  /** Tells this process's chunks from those of the run that it resumed. */
  session: string;
  arena?: ArenaMemory;
}

/** Drawn in bulk, since a search names millions of chunks. */
let randomDigits = '';

export function randomName(hexDigits = 12): string {
  if (randomDigits.length < hexDigits) {
    const words = crypto.getRandomValues(new Uint16Array(1024));
    randomDigits = Array.from(words, (word) => word.toString(16).padStart(4, '0')).join('');
  }
  const name = randomDigits.slice(0, hexDigits);
  randomDigits = randomDigits.slice(hexDigits);
  return name;
}

export const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

/** Thrown where the arena is full and there are no files. */
export class StorageFull extends Error {}
