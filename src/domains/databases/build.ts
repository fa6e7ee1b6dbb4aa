import { Pacer } from '../../runtime/pacer.js';

/**
 * A small image of a puzzle, in which every move costs 1 and can be taken back. Its entries come in blocks,
 * and a move takes a whole block to one other block. The builder's writes thus stay in the processor's cache.
 */
export interface PatternSpace {
  /** Names the cache file. A space whose entries change meaning must change its name. */
  readonly name: string;
  readonly blocks: number;
  readonly blockSize: number;
  /** The entry of the goal. */
  readonly goal: number;
  /** Reports each move: entry `i` goes to entry `map[i]` of `target`, or nowhere if that is negative. */
  moves(block: number, visit: (target: number, map: Int32Array) => void): void;
}

export interface BuildOptions {
  /** Makes the promise reject with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}

const UNREACHED = 255;
const ENTRIES_BETWEEN_CLOCK_READS = 1 << 16;

export const entriesOf = (space: PatternSpace): number => space.blocks * space.blockSize;

/** Breadth-first search that needs no queue: the table itself says which entries are in each level. */
class LevelExpander {
  /** Entries expanded so far. */
  done = 0;
  /** The latest level in which each block may have entries. */
  private readonly levels: Uint8Array;
  private readonly members: Int32Array;
  private count = 0;
  private nextLevel = 0;

  constructor(
    private readonly space: PatternSpace,
    private readonly distances: Uint8Array,
  ) {
    this.levels = new Uint8Array(space.blocks);
    this.members = new Int32Array(space.blockSize + 1);
    distances.fill(UNREACHED)[space.goal] = 0;
  }

  expand(level: number, firstBlock: number, endBlock: number): void {
    this.nextLevel = level + 1;
    for (let block = firstBlock; block < endBlock; block++) {
      if (this.levels[block] < level) continue;
      this.count = this.gather(block, level);
      this.done += this.count;
      if (this.count > 0) this.space.moves(block, this.spread);
    }
  }

  private gather(block: number, level: number): number {
    const { distances, members } = this;
    const { blockSize } = this.space;
    const base = block * blockSize;
    let count = 0;
    for (let entry = 0; entry < blockSize; entry++) {
      members[count] = entry;
      count += ((distances[base + entry] ^ level) - 1) >>> 31;
    }
    return count;
  }

  private readonly spread = (target: number, map: Int32Array): void => {
    const { distances, members, count, nextLevel } = this;
    const base = target * this.space.blockSize;
    for (let member = 0; member < count; member++) {
      const entry = map[members[member]];
      if (entry < 0) continue;
      // The minimum without a branch, which would be mispredicted half the time.
      const excess = distances[base + entry] - nextLevel;
      distances[base + entry] = nextLevel + (excess & (excess >> 31));
    }
    this.levels[target] = nextLevel;
  };
}

/** Fills `table` with the number of moves from each entry to the goal. */
export async function buildDatabase(
  space: PatternSpace,
  table: Uint8Array,
  { signal, onProgress }: BuildOptions = {},
): Promise<void> {
  const expander = new LevelExpander(space, table);
  const pacer = new Pacer(signal, () => onProgress?.(expander.done / table.length));
  const stride = Math.ceil(ENTRIES_BETWEEN_CLOCK_READS / space.blockSize);
  for (let level = 0, doneBefore = -1; expander.done > doneBefore; level++) {
    if (level + 1 === UNREACHED) throw new Error(`the distances of ${space.name} do not fit a byte`);
    doneBefore = expander.done;
    for (let block = 0; block < space.blocks; block += stride) {
      expander.expand(level, block, Math.min(block + stride, space.blocks));
      if (pacer.due) await pacer.rest();
      signal?.throwIfAborted();
    }
  }
}
