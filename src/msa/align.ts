import { InputError } from '../errors.js';
import type { AlgorithmName } from '../search/algorithms/registry.js';
import { defaultMemoryBytes, defaultThreads } from '../search/resources.js';
import { GAP, type Sequence } from '../sequence.js';
import { fitsPairKernels, pairTableBytes } from './bounds/pairs.js';
import { findIncumbent } from './incumbent/incumbent.js';
import { MAX_SEQUENCES } from './lattice/packing.js';
import { layoutOfRows, rowsOfLayout } from './layout.js';
import type { AlignOptions, AlignResult } from './options.js';
import { prove, tableBudget } from './proof/prove.js';
import { Standing } from './proof/standing.js';
import { resolveScoring } from './scoring/resolve.js';

/** About half a minute on two cores. */
const DEFAULT_WORK = 6e10;
/** The longest delay that a timer takes. */
const MAX_MILLISECONDS = 2 ** 31 - 1;

/** Finds the alignment with the best sum-of-pairs score, or says how far from it the result can be. */
export async function align(
  sequences: readonly Sequence[],
  options: AlignOptions = {},
): Promise<AlignResult> {
  const startedAt = performance.now();
  const seconds = (): number => (performance.now() - startedAt) / 1000;
  if (sequences.length === 0) throw new InputError('There are no sequences to align');
  const {
    memoryBytes = defaultMemoryBytes(),
    threads = defaultThreads(),
    timeLimitSeconds = Infinity,
  } = options;
  const milliseconds = Math.ceil(timeLimitSeconds * 1000);
  const signals = [
    options.signal,
    milliseconds > MAX_MILLISECONDS ? undefined : AbortSignal.timeout(milliseconds),
  ];
  const signal = AbortSignal.any(signals.filter((each) => each !== undefined));

  const { type, description, objective } = await resolveScoring(sequences, {
    ...options,
    signal,
    memoryBytes,
  });
  const found = await findIncumbent(objective, { signal });
  const first = options.incumbent ? layoutOfRows(options.incumbent.map(({ letters }) => letters)) : found;
  const standing = new Standing(objective, first, ({ stage, score, bound }) =>
    options.onProgress?.({ stage, seconds: seconds(), score, bound }),
  );
  standing.offer(found);

  const { lengths } = objective;
  if (
    lengths.length <= MAX_SEQUENCES &&
    fitsPairKernels(objective) &&
    pairTableBytes(lengths) <= tableBudget(memoryBytes)
  ) {
    const { cutoff, workDirs, executor } = options;
    await prove(standing, {
      heuristic: options.heuristic ?? 'shifted',
      work: options.prove ? Infinity : DEFAULT_WORK,
      search: {
        algorithm: options.algorithm as AlgorithmName,
        cutoff,
        workDirs,
        executor,
        memoryBytes,
        threads,
        signal,
      },
    });
  } else {
    // Families beyond the exact pipeline keep the trivial bound.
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
