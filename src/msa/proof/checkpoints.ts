import { InputError } from '../../errors.js';
import type { Meter } from '../../runtime/meter.js';
import type { Layout } from '../layout.js';
import { sha256, WorkDirectory } from '#disk';
import type { InternalOptions } from '../../search/context.js';
import { blocksPerSnapshot, type Snapshot } from '../../verify/certificate.js';
import { pairTableBytes } from '../bounds/pairs.js';
import { MAX_TABLE_BYTES, MAX_TABLE_SEQUENCES } from '../bounds/table-memory.js';
import type { Triple, Triples } from '../bounds/triples.js';
import type { Objective } from '../scoring/objective.js';
import type { HeuristicName } from './heuristic-names.js';
import type { ProofState } from './state.js';
import { saveScores } from './stored-scores.js';

/**
 * The blob's parts: a JSON header, each row's columns, then each triple's blocks and three shares as
 * bounds/assembly lays them out. A change there, or in which tiles an allowance keeps, needs a new version.
 * The blocks of any snapshots come last.
 */
const FORMAT_VERSION = 2;
const BLOB = 'shifting';
/** Branch and cut keeps only its best alignment and its bound. */
const BOUNDS_BLOB = 'bounds';
const BLOCK_BYTES = 14;
const LEAST_MILLISECONDS = 2000;
/** Saving takes at most about a twentieth of the time. */
const WORK_TO_SAVE_RATIO = 20;

/** How far shifting has come. */
export interface Progress {
  allowance: number;
  scale: number;
  sweeps: number;
  /** How far the tables' own bound was from the best alignment, before each sweep of the last round. */
  gaps: number[];
  /** Rounds that have stalled. */
  stalls: number;
  /** The last sweep took more off the cost of a search's tables than it cost itself. */
  shrinking: boolean;
  sweepsSinceSearch: number;
  workSinceSearch: number;
  /** What the last exact search was given. */
  searchWork: number;
  /** Tables from a checkpoint of version 1 have dropped what only ties with the best alignment. */
  dropsTies?: boolean;
  /** The shifts of some earlier rounds, for a certificate, and the sweeps made before the last of them. */
  snapshots?: Snapshot[];
  sweepsAtSnapshot?: number;
}

interface Header {
  version: number;
  progress: Progress;
  width: number;
  lowerBound: number;
  counts: ProofState['counts'];
  workSpent: number;
  optima: number[];
}

export interface Checkpoint {
  progress: Progress;
  /** Takes filled tables of the progress's allowance and scale. */
  restore(state: ProofState, triples: Triples): void;
}

/** Families with the same scores are the same problem, whatever their names or their matrix's. */
async function digestOf(objective: Objective, meter: Meter): Promise<string> {
  const { lengths, gaps, top } = objective;
  const hash = sha256().update(String([lengths, top, gaps.open, gaps.extend, gaps.endOpen, gaps.endExtend]));
  const row = new Int32Array(Math.max(...lengths));
  for (let b = 1; b < lengths.length; b++) {
    for (let a = 0; a < b; a++) {
      for (let x = 0; x < lengths[a]; x++) {
        objective.matchRow(a, x, b, 0, lengths[b], row);
        hash.update(row.subarray(0, lengths[b]));
        if (meter.due) await meter.spendOrStop(0);
      }
    }
  }
  return hash.digest('hex');
}

/** Only cuts and tables keep checkpoints. The digest of a family too large for both would take very long. */
export function mayHaveCheckpoints(objective: Objective): boolean {
  const { lengths } = objective;
  return (
    objective.asSparse() !== undefined ||
    (lengths.length <= MAX_TABLE_SEQUENCES && pairTableBytes(lengths) <= MAX_TABLE_BYTES)
  );
}

/** The part of a proof's options that its work directories depend on. */
interface CheckpointOptions {
  heuristic: HeuristicName;
  scoredInput?: readonly string[];
  search: InternalOptions;
}

/** What a run must share with the one whose work directories it takes up. */
export async function identityOf(
  objective: Objective,
  { heuristic, search }: CheckpointOptions,
  meter: Meter,
): Promise<string> {
  return `${await digestOf(objective, meter)} ${heuristic} ${search.algorithm}`;
}

function partsOf({ pairs: { memory } }: Triples, { address }: Triple): Uint8Array[] {
  const { kernels } = memory;
  return [
    memory.view(kernels.blocksOf(address), kernels.blockCountOf(address) * BLOCK_BYTES),
    ...[0, 1, 2].map((axis) =>
      memory.view(kernels.shareTilesOf(address, axis), kernels.shareBytesOf(address, axis)),
    ),
  ];
}

/** An alignment's work directories, and the state of its shifting between two sweeps. */
export class Checkpoints {
  private saveAt: number;

  static async open(objective: Objective, options: CheckpointOptions, meter: Meter): Promise<Checkpoints> {
    const { workDirs = [], tuning } = options.search;
    const directory = WorkDirectory.open(workDirs, await identityOf(objective, options, meter));
    try {
      const scores = objective.asSparse()?.matches;
      if (scores && options.scoredInput) saveScores(directory, options.scoredInput, scores);
    } catch (error) {
      directory.close({ keep: true });
      throw error;
    }
    return new Checkpoints(directory, tuning?.checkpointMilliseconds);
  }

  private constructor(
    readonly directory: WorkDirectory,
    private readonly forcedMilliseconds?: number,
  ) {
    this.saveAt = performance.now() + (forcedMilliseconds ?? LEAST_MILLISECONDS);
  }

  get holdsTables(): boolean {
    return this.directory.has(BLOB);
  }

  get due(): boolean {
    return performance.now() >= this.saveAt;
  }

  save(state: ProofState, triples: Triples, { snapshots = [], ...progress }: Progress): void {
    const startedAt = performance.now();
    const { layout, lowerBound, counts } = state;
    const header: Header = {
      version: FORMAT_VERSION,
      progress,
      width: layout.width,
      lowerBound,
      counts,
      workSpent: triples.pairs.memory.meter.spent,
      optima: triples.all.map((triple) => triples.optimaOf([triple])),
    };
    const tables = triples.all.flatMap((triple) => partsOf(triples, triple));
    counts.bytesWritten += this.directory.save(BLOB, [
      Buffer.from(JSON.stringify(header)),
      ...layout.columns,
      ...tables,
      ...snapshots.flat(),
    ]);
    const pause = Math.max(LEAST_MILLISECONDS, WORK_TO_SAVE_RATIO * (performance.now() - startedAt));
    this.saveAt = performance.now() + (this.forcedMilliseconds ?? pause);
  }

  saveBounds({ layout, lowerBound, counts }: ProofState): void {
    counts.bytesWritten += this.directory.saveValue(BOUNDS_BLOB, {
      version: FORMAT_VERSION,
      layout,
      lowerBound,
    });
    this.saveAt = performance.now() + (this.forcedMilliseconds ?? LEAST_MILLISECONDS);
  }

  restoreBounds(state: ProofState): void {
    const saved = this.directory.loadValue<{ version: number; layout: Layout; lowerBound: number }>(
      BOUNDS_BLOB,
    );
    if (!saved) return;
    this.checkVersion(saved.version);
    state.offer(saved.layout);
    // The cuts behind the bound are not saved, so a certificate could not show it.
    if (!state.evidence) state.raiseLowerBound(saved.lowerBound);
    state.resumed = true;
  }

  load(): Checkpoint | undefined {
    const parts = this.directory.load(BLOB);
    if (!parts) return undefined;
    const header = JSON.parse(new TextDecoder().decode(parts.shift())) as Header;
    this.checkVersion(header.version);
    const progress = { ...header.progress, ...(header.version === 1 && { dropsTies: true }) };
    const restore = (state: ProofState, triples: Triples): void => {
      const { kernels, meter } = triples.pairs.memory;
      const rows = parts.splice(0, state.layout.columns.length);
      state.offer({
        width: header.width,
        columns: rows.map((row) => new Int32Array(Uint8Array.from(row).buffer)),
      });
      state.raiseLowerBound(header.lowerBound);
      Object.assign(state.counts, header.counts);
      state.resumed = true;
      meter.spent = header.workSpent;
      triples.all.forEach((triple, index) => {
        const saved = parts.splice(0, 4);
        kernels.restoreTriple(triple.address, saved[0].length / BLOCK_BYTES, header.optima[index]);
        partsOf(triples, triple).forEach((part, at) => part.set(saved[at]));
      });
      while (parts.length > 0)
        (progress.snapshots ??= []).push(parts.splice(0, blocksPerSnapshot(rows.length)));
    };
    return { progress, restore };
  }

  private checkVersion(version: number): void {
    if (version === 1 || version === FORMAT_VERSION) return;
    throw new InputError(
      `the checkpoint in ${this.directory.folders[0]} has format version ${version}, ` +
        `and this release reads versions 1 to ${FORMAT_VERSION}`,
    );
  }
}
