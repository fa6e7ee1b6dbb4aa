import { checksumOf, ChunkFiles } from '#disk';
import { release } from '#host';
import { Arena } from './arena.js';
import { bytesOf, type Chunk, randomName, type StoreAccess, type StoredBlock } from './chunk.js';

/** One thread's way to write and read blocks. They go to the arena while it has room, and then to files. */
export class Store {
  readonly files: ChunkFiles;
  private arena?: Arena;
  private readonly namePrefix: string;
  private written: Chunk[] = [];
  private buffer = new Uint32Array(0);

  constructor(readonly access: StoreAccess) {
    this.files = new ChunkFiles(access);
    this.arena = access.arena && new Arena(access.arena);
    this.namePrefix = `${access.prefix}-${access.session}-`;
  }

  /** Stores a copy of some words. There must be at least one. */
  write(words: Uint32Array): StoredBlock {
    return this.writeParts(words, [words.length])[0];
  }

  /**
   * Stores consecutive parts of `words`, of these lengths, as blocks that share one chunk. `brief` ones are
   * expected to be freed soon, and are the last to spill.
   */
  writeParts(words: Uint32Array, lengths: readonly number[], { brief = false } = {}): StoredBlock[] {
    const bytes = 4 * lengths.reduce((sum, length) => sum + length, 0);
    const content = words.subarray(0, bytes / 4);
    const chunk = {
      name: this.namePrefix + randomName(),
      bytes,
      address: this.arena?.allocate(bytes, brief),
    };
    const resident = this.residentWords(chunk);
    if (resident) resident.set(content);
    else this.files.write(chunk, content);
    this.written.push(chunk);
    const staysResident = resident && this.access.temporary;
    let end = 0;
    return lengths.map((length) => {
      const start = end;
      end += length;
      const checksum = staysResident ? 0 : checksumOf(bytesOf(words.subarray(start, end)));
      return { chunk, start, words: length, checksum };
    });
  }

  /**
   * A block's words, checked, and not to be changed. They last until the next `read`; to hold several
   * blocks at once, give each a `buffer` of its own that is large enough.
   */
  read(block: StoredBlock, buffer?: Uint32Array): Uint32Array {
    const { chunk, start, words } = block;
    const resident = this.residentWords(chunk);
    if (resident) return resident.subarray(start, start + words);
    const content = (buffer ?? this.bufferFor(words)).subarray(0, words);
    this.files.read(block, content);
    return content;
  }

  /** The chunks written since the last call. */
  takeWritten(): Chunk[] {
    const { written } = this;
    this.written = [];
    return written;
  }

  /** Whether this session wrote a chunk. */
  isOwn(chunkName: string): boolean {
    return chunkName.startsWith(this.namePrefix);
  }

  residentWords({ name, address, bytes }: Chunk): Uint32Array | undefined {
    if (address === undefined || !this.isOwn(name)) return undefined;
    return this.arena?.view(address, bytes);
  }

  freeResident(chunk: Chunk): void {
    if (this.residentWords(chunk)) this.arena?.free(chunk.address!, chunk.bytes);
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
