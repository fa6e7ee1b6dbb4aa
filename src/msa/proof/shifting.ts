import { OutOfTableMemory } from '../bounds/kernels.js';
import {
  coreOf,
  RECORD_BYTES_PER_BLOCK,
  RECORD_WORK_PER_BLOCK,
  type Selection,
  wholeOf,
} from '../bounds/record.js';
import { type Bounds, roundWork, unitOf } from '../bounds/sweep.js';
import { allTriples, fitsTripleKernels, Triples } from '../bounds/triples.js';
import { fitsLattice } from '../lattice/packing.js';
import type { Checkpoint, Progress } from './checkpoints.js';
import { allowanceOf, type TableProof } from './proof.js';
import { rehearse } from './rehearsal.js';
import { sweepAndRound } from './rounding.js';
import { type Searcher, searchIn } from './searcher.js';
import { shiftsToCertify, snapshotIfDue } from './snapshots.js';

// The numbers below decide only how long a proof takes. Their measure is Reference 1, by `npm run bench`.

/** The finest that 32 bits have room for is used. */
const SCALES = [16, 4, 1];
/** An exact search waits until the sweeps since the last one have taken this many times its work. */
const SWEEPS_PER_SEARCH = 3;
/** A beam through the core of the tables gets this share of the sweeps' work. */
const BEAM_SHARE = 0.05;
/** A search waits until its tables are this small. Each round that stalls allows as much again. */
const READY_BYTES = 256 * 2 ** 20;
/** A round that leaves more of the gap than this has stalled, and the searches' work doubles. */
const STALLED = 0.8;
/** After so many, and a round without any gain, a search that has no room is given up. */
const MAX_STALLS = 16;
/** Without a search, sweeps end when the gap would outlast so many rounds. */
const MAX_ROUNDS_ALONE = 30;
/** A quick proof gives up after so many stalls. */
const QUICK_STALLS = 3;
/** Each stall doubles a beam's share, so many times at most. */
const MAX_BEAM_DOUBLINGS = 4;
/** A search of this little work need not wait. */
const LEAST_SEARCH_WORK = 3e6;
/** A search that may be long gets a checkpoint of its tables first, since its own are of no use without them. */
const LONG_SEARCH_WORK = 2e9;

/** The tables of all triples, with their blocks counted, unless their costs would overflow. */
export async function planTriples(proof: TableProof): Promise<Triples | undefined> {
  const count = proof.pairs.objective.lengths.length;
  const allowance = allowanceOf(proof);
  const scale = SCALES.find((scale) => fitsTripleKernels(proof.pairs, allowance, scale, count - 2));
  return scale ? new Triples(proof.pairs, allTriples(count), allowance, scale).countBlocks() : undefined;
}

/** Sweeps, with a search now and then. */
class Shifting {
  private readonly count: number;
  /** Too many sequences for the lattice are left to the sweeps alone. */
  private readonly hasSearch: boolean;
  /** The last exact search met a limit that more work would not lift. */
  private searchIsBlocked = false;

  constructor(
    private readonly proof: TableProof,
    private readonly triples: Triples,
    private readonly progress: Progress,
  ) {
    this.count = proof.pairs.objective.lengths.length;
    this.hasSearch = fitsLattice(proof.state.objective);
  }

  async closeGap(): Promise<void> {
    const { state, meter } = this.proof;
    try {
      await this.sweepAndSearch();
    } finally {
      // If the tables' search has no room, a weaker one may still end the proof.
      if (state.evidence && (state.proven || !meter.aborted))
        state.evidence.shifts = await shiftsToCertify(this.triples, this.progress);
    }
  }

  private async sweepAndSearch(): Promise<void> {
    const { proof, triples, progress } = this;
    for (;;) {
      if (this.hasSearch) await this.searchIfDue();
      if (proof.state.proven || this.outOfReach) return;
      await snapshotIfDue(proof, triples, progress);
      await this.sweep();
      if (proof.state.proven) return;
      if (proof.checkpoints?.due) proof.checkpoints.save(proof.state, triples, progress);
    }
  }

  private get bounds(): Bounds {
    const { state } = this.proof;
    if (!this.progress.dropsTies) return state;
    const { upperBound } = state;
    return { upperBound, raiseLowerBound: (bound) => state.raiseLowerBound(Math.min(bound, upperBound)) };
  }

  private get gap(): number {
    const bound = this.triples.optimaOf(this.triples.all) / unitOf(this.triples);
    // Without a search, even gains of a fraction are worth waiting for.
    return this.proof.state.upperBound - (this.hasSearch ? Math.ceil(bound) : bound);
  }

  /** What the last whole round took off the gap. */
  private get roundGain(): number {
    const { gaps } = this.progress;
    return gaps.length < this.count ? Infinity : gaps[0] - this.gap;
  }

  /** Rounds gain less and less, so the last one's gain is a hopeful guess for those that can be paid. */
  private get outOfReach(): boolean {
    if (this.searchIsBlocked && this.roundGain === 0) return true;
    const rounds = this.proof.workLeft / (roundWork(this.triples) + 1);
    if (rounds <= 1 / this.count) return true;
    if (!this.hasSearch) return Math.min(rounds, MAX_ROUNDS_ALONE) * this.roundGain < this.proof.state.gap;
    if (this.proof.effort === 'quick') {
      if (this.progress.stalls >= QUICK_STALLS || rounds * this.roundGain < this.proof.state.gap) return true;
    }
    const searchable = this.triples.blockCount * RECORD_WORK_PER_BLOCK < this.proof.workLeft / 4;
    return !searchable && rounds * this.roundGain < this.proof.state.gap / 4;
  }

  private async sweep(): Promise<void> {
    const { proof, triples, progress, count } = this;
    const blocksBefore = triples.blockCount;
    const along = progress.sweeps % count;
    progress.gaps = [...progress.gaps, this.gap].slice(-count);
    proof.state.enter(`shifting, round ${Math.floor(progress.sweeps / count) + 1}`);
    const work = await sweepAndRound(proof, triples, along, this.bounds);
    progress.sweeps++;
    progress.sweepsSinceSearch++;
    progress.workSinceSearch += work;
    progress.shrinking = (blocksBefore - triples.blockCount) * RECORD_WORK_PER_BLOCK > work;
  }

  private async searchIfDue(): Promise<void> {
    const { proof, triples, progress, count } = this;
    // Until then some triple has had no sweep.
    if (progress.sweeps < (proof.search.tuning?.sweepsFirst ?? count - 2)) return;
    const roundIsOver = progress.sweepsSinceSearch >= Math.min(count, progress.sweeps);
    const stalled = roundIsOver && this.gap > STALLED * (this.gap + this.roundGain);
    const stalls = progress.stalls + (stalled ? 1 : 0);
    const roomBytes = 0.75 * proof.pairs.memory.freeBytes;
    const readyBlocks = Math.min(roomBytes, READY_BYTES * (1 + stalls)) / RECORD_BYTES_PER_BLOCK;
    if (triples.blockCount <= readyBlocks) {
      const work = Math.max(
        (triples.blockCount * RECORD_WORK_PER_BLOCK) / 4,
        2 * progress.searchWork,
        LEAST_SEARCH_WORK,
      );
      const canWait = progress.shrinking || progress.workSinceSearch < SWEEPS_PER_SEARCH * work;
      if (canWait && !stalled && work > LEAST_SEARCH_WORK) return;
      await this.searchWhole(work);
    } else {
      if (!roundIsOver) return;
      // Neither sweeps nor beams get anywhere, and the exact search has no room.
      if (stalls > MAX_STALLS && this.roundGain === 0) throw new OutOfTableMemory();
      await this.searchCore(
        readyBlocks,
        progress.workSinceSearch * BEAM_SHARE * 2 ** Math.min(stalls, MAX_BEAM_DOUBLINGS),
      );
    }
    Object.assign(progress, { stalls, sweepsSinceSearch: 0, workSinceSearch: 0 });
  }

  private async searchWhole(work: number): Promise<void> {
    const { proof, triples, progress } = this;
    if (work > LONG_SEARCH_WORK) proof.checkpoints?.save(proof.state, triples, progress);
    // Better tables start a search afresh, which is no loss unless it is near its end or they are no better.
    const isPromising = (gain: number, gap: number): boolean => gain >= gap || this.roundGain === 0;
    await this.search(wholeOf(triples), async (searcher) => {
      if (work > 10 * LEAST_SEARCH_WORK) await searcher.beam(Math.min(work, proof.workLeft) / 4);
      this.searchIsBlocked = !(await searcher.search(Math.min(work, proof.workLeft), isPromising));
    });
    progress.searchWork = work;
  }

  private async searchCore(maxBlocks: number, work: number): Promise<void> {
    const core = await coreOf(this.triples, Math.min(maxBlocks, (4 * work) / RECORD_WORK_PER_BLOCK));
    if (core)
      await this.search(core, (searcher) => searcher.beamAndRefine(Math.min(work, this.proof.workLeft)));
  }

  private search(selection: Selection, use: (searcher: Searcher) => Promise<void>): Promise<void> {
    const { proof, triples } = this;
    proof.state.enter('search');
    return searchIn(proof, triples, selection, use);
  }
}

/** Takes planned tables. */
export async function startShifting(proof: TableProof, triples: Triples): Promise<void> {
  const { allowance, scale } = triples;
  await triples.fill();
  if ((await rehearse(proof, triples)) === 'final') return;
  const progress = {
    allowance,
    scale,
    sweeps: 0,
    gaps: [],
    stalls: 0,
    shrinking: false,
    sweepsSinceSearch: 0,
    workSinceSearch: 0,
    searchWork: 0,
  };
  await new Shifting(proof, triples, progress).closeGap();
}

export async function resumeShifting(proof: TableProof, checkpoint: Checkpoint): Promise<void> {
  const { allowance, scale } = checkpoint.progress;
  const members = allTriples(proof.pairs.objective.lengths.length);
  const triples = await new Triples(proof.pairs, members, allowance, scale).countBlocks();
  await triples.fill();
  checkpoint.restore(proof.state, triples);
  await new Shifting(proof, triples, checkpoint.progress).closeGap();
}
