import { InputError } from '../errors.js';
import type { AlgorithmName } from '../search/algorithms/registry.js';
import { defaultMemoryBytes, defaultThreads, formatMebibytes } from '../search/resources.js';
import { GAP, type Sequence } from '../sequence.js';
import { withTimeLimit } from '../time-limit.js';
import { fitsPairKernels, pairTableBytes } from './bounds/pairs.js';
import { checkInput } from './check-input.js';
import { findIncumbent } from './incumbent/incumbent.js';
import { boundAndImprove } from './large/large.js';
import { alignmentBytes, requireMemory } from './large/memory.js';
import { MAX_SEQUENCES } from './lattice/packing.js';
import { layoutOfRows, rowsOfLayout } from './layout.js';
import type { AlignOptions, AlignResult } from './options.js';
import { LEAST_MEMORY_BYTES, prove, tableBudget } from './proof/prove.js';
import { Standing } from './proof/standing.js';
import { resolveScoring } from './scoring/resolve.js';

/** About half a minute on two cores. */
const DEFAULT_WORK = 4.5e10;

/** Finds the alignment with the best sum-of-pairs score, or says how far from it the result can be. */
export async function align(
  sequences: readonly Sequence[],
  options: AlignOptions = {},
): Promise<AlignResult> {
  const startedAt = performance.now();
  const seconds = (): number => (performance.now() - startedAt) / 1000;
  checkInput(sequences, options);
  const { memoryBytes = defaultMemoryBytes(), threads = defaultThreads() } = options;
  if (memoryBytes < LEAST_MEMORY_BYTES) {
    throw new InputError(
      `a memory limit of ${formatMebibytes(memoryBytes)} is too small: an alignment needs at least ${formatMebibytes(LEAST_MEMORY_BYTES)}`,
    );
  }
  const lengths = sequences.map(({ letters }) => letters.replaceAll(GAP, '').length);
  requireMemory('aligning', lengths, alignmentBytes(lengths), memoryBytes);
  const signal = withTimeLimit(options.signal, options.timeLimitSeconds);

  const { type, description, objective } = await resolveScoring(sequences, {
    ...options,
    signal,
    memoryBytes,
  });
  const found = await findIncumbent(objective, { signal });
  const first = options.incumbent ? layoutOfRows(options.incumbent.map(({ letters }) => letters)) : found;
  const standing = new Standing(objective, first, ({ stage, score, bound, memoryLimited }) =>
    options.onProgress?.({
      stage,
      seconds: seconds(),
      score,
      bound,
      ...(memoryLimited && { memoryLimited }),
    }),
  );
  standing.offer(found);

  const isProvable = lengths.length <= MAX_SEQUENCES && fitsPairKernels(objective);
  if (isProvable && pairTableBytes(lengths) <= tableBudget(memoryBytes)) {
    const { cutoff, workDirs, executor, tuning } = options;
    const algorithm = (options.algorithm ?? 'pe2a') as AlgorithmName;
    await prove(standing, {
      heuristic: options.heuristic ?? 'shifted',
      work: options.prove ? Infinity : (tuning?.work ?? DEFAULT_WORK),
      search: { algorithm, cutoff, workDirs, memoryBytes, threads, signal, executor, tuning },
    });
  } else {
    standing.memoryLimited = isProvable && pairTableBytes(lengths) <= tableBudget(Infinity);
    await boundAndImprove(standing, { prove: options.prove, signal });
  }

  const rows = rowsOfLayout(
    standing.layout,
    sequences.map(({ letters }) => letters.replaceAll(GAP, '')),
  );
  const stoppedBy = options.signal?.aborted ? 'signal' : signal.aborted ? 'time-limit' : 'effort';
  return {
    alignment: sequences.map((sequence, i) => ({ ...sequence, letters: rows[i] })),
    ...(standing.proven ? { status: 'optimal' } : { status: 'bounded', stoppedBy }),
    score: standing.score,
    bound: standing.bound,
    scoring: description,
    type,
    ...standing.counts,
    ...(standing.memoryLimited && { memoryLimited: true }),
    resumed: standing.resumed,
    seconds: seconds(),
  };
}
