import type { Snapshot } from '../../verify/certificate.js';
import type { Triples } from './triples.js';

/** A shift and a skip take at most this many bytes for each byte of a share. */
const BYTES_PER_SHARE_BYTE = 3;

/** How far the sweeps have moved each share, as a certificate holds it. Takes the tables of all triples. */
export function shiftsOf(triples: Triples): Promise<Snapshot> {
  const { memory, all: pairs } = triples.pairs;
  const { kernels } = memory;
  return memory.scoped(() => {
    const mostBytes = triples.all.reduce(
      (most, { address }) => Math.max(most, ...[0, 1, 2].map((axis) => kernels.shareBytesOf(address, axis))),
      0,
    );
    const scratch = kernels.allocateBytes(BYTES_PER_SHARE_BYTE * mostBytes);
    const shifts = new Map(pairs.map((pair) => [pair, [] as Uint8Array[]]));
    const written = triples.pairs.objective.lengths.length - 3;
    // The triples come in the order of each pair's third sequence. Its last share follows from the others.
    for (const { members, address } of triples.all) {
      for (const axis of [0, 1, 2]) {
        const [a, b] = members.toSpliced(axis, 1);
        const shares = shifts.get(triples.pairs.pair(a, b))!;
        if (shares.length < written)
          shares.push(memory.view(scratch, kernels.writeShifts(address, axis, scratch)).slice());
      }
    }
    return [...shifts.values()].flat();
  });
}
