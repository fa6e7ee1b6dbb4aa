// Snapshots of the shifts, for the certificate of a long proof. A label that is ruled out keeps its last shift while
// its neighbours move on, and in time some triple has a cheap path through it. The checker starts with all labels, so
// it needs the shifts of earlier rounds to rule out the same ones first.
import { MAX_SNAPSHOTS, type Shifts } from '../../verify/certificate.js';
import { OutOfTableMemory } from '../bounds/kernels.js';
import { shiftsOf } from '../bounds/shifts.js';
import { CELLS_PER_BLOCK, type Triples } from '../bounds/triples.js';
import type { Progress } from './checkpoints.js';
import type { TableProof } from './proof.js';

/** Tables that the first round leaves smaller are checked by the last shifts alone. */
const LEAST_CELLS = 2 ** 23;
/** Later rounds move the shifts less, so a snapshot waits until the sweeps have grown by this factor. */
const SPACING = 1.3;
/** No more are taken once they have a quarter of what a certificate may hold, or this share of the run's memory. */
const [MAX_BYTES, MEMORY_SHARE] = [2 ** 27, 1 / 16];

function isDue({ search, pairs }: TableProof, triples: Triples, progress: Progress): boolean {
  const { sweeps, snapshots = [], sweepsAtSnapshot = 0 } = progress;
  if (sweeps % pairs.objective.lengths.length !== 0 || sweeps <= SPACING * sweepsAtSnapshot) return false;
  if (snapshots.length === 0)
    return search.tuning?.alwaysSnapshots ?? triples.blockCount * CELLS_PER_BLOCK >= LEAST_CELLS;
  const bytes = snapshots.flat().reduce((sum, { length }) => sum + length, 0);
  return (
    snapshots.length + 1 < MAX_SNAPSHOTS && bytes < Math.min(MAX_BYTES, MEMORY_SHARE * search.memoryBytes)
  );
}

/** A run with checkpoints takes them too, since whoever resumes it may ask for a certificate. */
export async function snapshotIfDue(proof: TableProof, triples: Triples, progress: Progress): Promise<void> {
  if (!(proof.state.evidence ?? proof.checkpoints) || !isDue(proof, triples, progress)) return;
  try {
    progress.snapshots = [...(progress.snapshots ?? []), await shiftsOf(triples)];
    progress.sweepsAtSnapshot = progress.sweeps;
  } catch (error) {
    // The proof itself can do without.
    if (!(error instanceof OutOfTableMemory)) throw error;
  }
}

export async function shiftsToCertify(triples: Triples, { snapshots = [] }: Progress): Promise<Shifts> {
  return { scale: triples.scale, snapshots: [...snapshots, await shiftsOf(triples)] };
}
