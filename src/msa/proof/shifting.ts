import { OutOfTableMemory } from '../bounds/kernels.js';
import {
  coreOf,
  record,
  RECORD_BYTES_PER_BLOCK,
  RECORD_WORK_PER_BLOCK,
  type Selection,
  wholeOf,
} from '../bounds/record.js';
import { roundWork, sweep, unitOf } from '../bounds/sweep.js';
import { allTriples, fitsTripleKernels, Triples } from '../bounds/triples.js';
import type { Checkpoint } from './checkpoints.js';
import { allowanceOf, type Run, workLeft } from './run.js';
import { Searcher } from './searcher.js';

const E = (name: string, value: number): number => Number(process.env[name] ?? value);
/** The finest that 32 bits have room for is used. */
const SCALES = [16, 4, 1];
/** Searches get this much work for each unit that sweeps take. */
const SEARCH_SHARE = E('SHARE', 0.15);
/** While sweeps still shrink the tables, a search waits until they are this small. */
const READY_BYTES = E('READY', 256) * 2 ** 20;
/** A round that leaves more of the gap than this has stalled, and the searches' work doubles. */
const STALLED = E('STALL', 0.85);
/** A search that may be long gets a checkpoint of its tables first, since its own are of no use without them. */
const LONG_SEARCH_WORK = 2e9;

/** How far shifting has come. */
export interface Progress {
  allowance: number;
  scale: number;
  sweeps: number;
  /** The gap before each sweep of the last round. */
  gaps: number[];
  /** What the sweeps since the last search have earned for the next. */
  searchWork: number;
  lastSearchWork: number;
  sweepsSinceSearch: number;
}

/** The tables of all triples, with their blocks counted, unless their costs would overflow. */
export async function planTriples(run: Run): Promise<Triples | undefined> {
  const count = run.pairs.objective.lengths.length;
  const allowance = allowanceOf(run);
  const scale = SCALES.find((scale) => fitsTripleKernels(run.pairs, allowance, scale, scale * (count - 2)));
  return scale ? new Triples(run.pairs, allTriples(count), allowance, scale).countBlocks() : undefined;
}

/** Sweeps, with a search now and then. */
class Shifting {
  private readonly count: number;

  constructor(
    private readonly run: Run,
    private readonly triples: Triples,
    private readonly progress: Progress,
  ) {
    this.count = run.pairs.objective.lengths.length;
  }

  async closeGap(): Promise<void> {
    const { run, triples, progress } = this;
    for (;;) {
      await this.searchIfDue();
      if (run.standing.proven || this.outOfReach) return;
      await this.sweep();
      if (run.standing.proven) return;
      if (run.checkpoints?.due) run.checkpoints.save(run.standing, triples, progress);
    }
  }

  /** What the last whole round took off the gap. */
  private get roundGain(): number {
    const { gaps } = this.progress;
    return gaps.length < this.count ? Infinity : gaps[0] - this.run.standing.gap;
  }

  private get stalled(): boolean {
    return this.run.standing.gap > STALLED * (this.run.standing.gap + this.roundGain);
  }

  /** Rounds gain less and less, so the last one's gain is a hopeful guess for those that can be paid. */
  private get outOfReach(): boolean {
    const rounds = workLeft(this.run) / (roundWork(this.triples) + 1);
    const searchable = this.triples.blockCount * RECORD_WORK_PER_BLOCK < workLeft(this.run) / 20;
    return rounds <= 1 / this.count || (!searchable && rounds * this.roundGain < this.run.standing.gap / 4);
  }

  private async sweep(): Promise<void> {
    const { run, triples, progress, count } = this;
    const { meter } = run.pairs.workspace;
    const spentBefore = meter.spent;
    const along = progress.sweeps % count;
    progress.gaps = [...progress.gaps, run.standing.gap].slice(-count);
    run.standing.enter(
      `shifting, round ${Math.floor(progress.sweeps / count) + 1}` +
        (process.env.TRACE ? ` ${along} cells=${(triples.blockCount * 64e-6).toFixed(1)}M` : ''),
    );
    await sweep(triples, along, run.standing, run.search.tuning?.spacing);
    progress.sweeps++;
    progress.sweepsSinceSearch++;
    progress.searchWork += Math.ceil((meter.spent - spentBefore) * SEARCH_SHARE);
  }

  private async searchIfDue(): Promise<void> {
    const { run, triples, progress, count, stalled } = this;
    const { workspace } = run.pairs;
    // Until then some triple has had no sweep.
    if (progress.sweeps < (run.search.tuning?.sweepsFirst ?? count - 2)) return;
    const roundIsOver = progress.sweepsSinceSearch >= count || progress.lastSearchWork === 0;
    const earned = Math.max(progress.searchWork, stalled && roundIsOver ? 2 * progress.lastSearchWork : 1);
    const work = Math.min(earned, workLeft(run));
    const roomBlocks = (0.75 * workspace.freeBytes) / RECORD_BYTES_PER_BLOCK;
    const recordWork = triples.blockCount * RECORD_WORK_PER_BLOCK;
    const paidBlocks = (E('REC', 3) * work) / RECORD_WORK_PER_BLOCK;
    const readyBlocks = READY_BYTES / RECORD_BYTES_PER_BLOCK;
    if (triples.blockCount <= Math.min(roomBlocks, paidBlocks, stalled ? Infinity : readyBlocks)) {
      if (work > LONG_SEARCH_WORK) run.checkpoints?.save(run.standing, triples, progress);
      await this.search(wholeOf(triples), async (searcher) => {
        await searcher.beam(work / 2);
        await searcher.search(Math.max(work, recordWork));
      });
    } else if (roundIsOver && triples.blockCount > Math.min(roomBlocks, readyBlocks)) {
      if (triples.blockCount > roomBlocks && this.roundGain === 0 && work > 10 * roundWork(triples)) {
        throw new OutOfTableMemory();
      }
      const core = await coreOf(triples, Math.min(roomBlocks, paidBlocks, readyBlocks));
      if (core) await this.search(core, (searcher) => searcher.beam(work));
    } else {
      return;
    }
    Object.assign(progress, { searchWork: 0, lastSearchWork: earned, sweepsSinceSearch: 0 });
  }

  private search(selection: Selection, use: (searcher: Searcher) => Promise<void>): Promise<void> {
    const { run, triples } = this;
    run.standing.enter('search' + (process.env.TRACE ? JSON.stringify(selection) : ''));
    return run.pairs.workspace.scoped(async () => {
      const factors = { triples: await record(triples, selection), pairs: [] };
      await use(
        new Searcher(run, run.pairs.lattice({ ...factors, scale: triples.scale, unit: unitOf(triples) })),
      );
    });
  }
}

/** Takes planned tables. */
export async function startShifting(run: Run, triples: Triples): Promise<void> {
  const { allowance, scale } = triples;
  await triples.fill();
  const progress = {
    allowance,
    scale,
    sweeps: 0,
    gaps: [],
    searchWork: 0,
    lastSearchWork: 0,
    sweepsSinceSearch: 0,
  };
  await new Shifting(run, triples, progress).closeGap();
}

export async function resumeShifting(run: Run, checkpoint: Checkpoint): Promise<void> {
  const { allowance, scale } = checkpoint.progress;
  const members = allTriples(run.pairs.objective.lengths.length);
  const triples = await new Triples(run.pairs, members, allowance, scale).countBlocks();
  await triples.fill();
  checkpoint.restore(run.standing, triples);
  await new Shifting(run, triples, checkpoint.progress).closeGap();
}
