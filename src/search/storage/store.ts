import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf } from '../../runtime/node/file-errors.js';
import { release } from '#host';
import { Arena, type ArenaMemory } from './arena.js';
import { bytesOf, checksumOf, commitFile, damaged, FILE_HEADER, randomName, readExactly } from './files.js';

/** Words that were written together: one file, or one stretch of the arena. It never changes. */
export interface Chunk {
  /** Unique, so a task that runs twice writes two chunks and harms neither. */
  name: string;
  bytes: number;
  /** Where it is in the arena of the session that wrote it. Without this it is a file. */
  address?: number;
}

/** The name of some stored words: plain data, for tasks, results and checkpoints. */
export interface Block {
  chunk: Chunk;
  /** In words, like `words`. */
  start: number;
  words: number;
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

const CHUNK_NAME = /^[0-9a-f-]+$/;

/** One thread's way to write and read blocks. They go to the arena while it has room, and then to files. */
export class Store {
  private arena?: Arena;
  private readonly namePrefix: string;
  private hasFolder = false;
  private written: Chunk[] = [];
  private buffer = new Uint32Array(0);

  constructor(readonly access: StoreAccess) {
    this.arena = access.arena && new Arena(access.arena);
    this.namePrefix = `${access.prefix}-${access.session}-`;
  }

  /** Stores a copy of some words. There must be at least one. */
  write(words: Uint32Array): Block {
    return this.writeParts(words, [words.length])[0];
  }

  /**
   * Stores consecutive parts of `words`, of these lengths, as blocks that share one chunk. `brief` ones are
   * expected to be freed soon, and are the last to spill.
   */
  writeParts(words: Uint32Array, lengths: readonly number[], { brief = false } = {}): Block[] {
    const bytes = 4 * lengths.reduce((sum, length) => sum + length, 0);
    const content = words.subarray(0, bytes / 4);
    const chunk = {
      name: this.namePrefix + randomName(),
      bytes,
      address: this.arena?.allocate(bytes, brief),
    };
    const resident = this.residentWords(chunk);
    if (resident) resident.set(content);
    else this.writeFile(chunk, content);
    this.written.push(chunk);
    let end = 0;
    return lengths.map((length) => {
      const start = end;
      end += length;
      return { chunk, start, words: length, checksum: checksumOf(bytesOf(words.subarray(start, end))) };
    });
  }

  /**
   * A block's words, checked, and not to be changed. They last until the next `read`; to hold several
   * blocks at once, give each a `buffer` of its own that is large enough.
   */
  read(block: Block, buffer?: Uint32Array): Uint32Array {
    const { chunk, start, words, checksum } = block;
    const resident = this.residentWords(chunk);
    if (resident) return resident.subarray(start, start + words);
    const path = this.pathOf(chunk);
    const content = (buffer ?? this.bufferFor(words)).subarray(0, words);
    const bytes = readExactly(path, FILE_HEADER.length + 4 * start, bytesOf(content));
    if (checksumOf(bytes) !== checksum) throw damaged(path, 'its checksum is wrong');
    return content;
  }

  /** The chunks written since the last call. */
  takeWritten(): Chunk[] {
    const { written } = this;
    this.written = [];
    return written;
  }

  residentWords({ name, address, bytes }: Chunk): Uint32Array | undefined {
    if (address === undefined || !name.startsWith(this.namePrefix)) return undefined;
    return this.arena?.view(address, bytes);
  }

  freeResident(chunk: Chunk): void {
    if (this.residentWords(chunk)) this.arena?.free(chunk.address!, chunk.bytes);
  }

  writeFile(chunk: Chunk, words: Uint32Array): void {
    const { folders, temporary } = this.access;
    try {
      if (temporary && !this.hasFolder) mkdirSync(folders[0], { recursive: true, mode: 0o700 });
      this.hasFolder = true;
    } catch (error) {
      throw new Error(`cannot write to ${folders[0]}: ${causeOf(error)}`, { cause: error });
    }
    commitFile(this.pathOf(chunk), [FILE_HEADER, bytesOf(words)]);
  }

  /** The random end of the name spreads the files evenly over the folders. */
  pathOf({ name }: Chunk): string {
    if (!CHUNK_NAME.test(name)) throw new Error(`"${name}" is not the name of a work file`);
    const { folders } = this.access;
    return join(folders[parseInt(name.slice(-6), 16) % folders.length], `${name}.nodes`);
  }

  /** Lets go of the arena and all blocks in it, and returns its size. */
  dropArena(): number {
    const bytes = this.access.arena?.data.byteLength ?? 0;
    this.arena = this.access.arena = undefined;
    return bytes;
  }

  release(): void {
    release(this.buffer);
    this.buffer = new Uint32Array(0);
  }

  private bufferFor(words: number): Uint32Array {
    if (words > this.buffer.length) {
      this.release();
      this.buffer = new Uint32Array(2 * words);
    }
    return this.buffer;
  }
}
