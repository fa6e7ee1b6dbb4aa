import { InputError } from '../errors.js';
import type { AlgorithmName } from '../search/algorithms/registry.js';
import { defaultMemoryBytes, defaultThreads, usableThreads } from '#host';
import { formatMebibytes } from '../runtime/memory.js';
import { GAP, type Sequence } from '../sequence.js';
import { withTimeLimit } from '../runtime/time-limit.js';
import { checkInput } from './check-input.js';
import { findIncumbent } from './progressive/incumbent.js';
import { alignmentBytes, requireMemory } from './memory.js';
import { layoutOfRows, rowsOfLayout } from './layout.js';
import type { AlignOptions, AlignResult } from './options.js';
import { LEAST_MEMORY_BYTES, prove } from './proof/prove.js';
import { ProofState } from './proof/state.js';
import { resolveScoring } from './scoring/resolve.js';

/** Finds the alignment with the best sum-of-pairs score, or says how far from it the result can be. */
export async function align(
  sequences: readonly Sequence[],
  options: AlignOptions = {},
): Promise<AlignResult> {
  const startedAt = performance.now();
  const seconds = (): number => (performance.now() - startedAt) / 1000;
  checkInput(sequences, options);
  const { memoryBytes = defaultMemoryBytes() } = options;
  const threads = usableThreads(options.threads ?? defaultThreads());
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
  const state = new ProofState(objective, first, ({ stage, score, bound, memoryLimited }) =>
    options.onProgress?.({
      stage,
      seconds: seconds(),
      score,
      bound,
      ...(memoryLimited && { memoryLimited }),
    }),
  );
  state.offer(found);

  const { cutoff, workDirs, executor, tuning } = options;
  const algorithm = (options.algorithm ?? 'pe2a') as AlgorithmName;
  await prove(state, {
    heuristic: options.heuristic ?? 'shifted',
    effort: options.prove ? 'unlimited' : 'capped',
    search: { algorithm, cutoff, workDirs, memoryBytes, threads, signal, executor, tuning },
  });

  const rows = rowsOfLayout(
    state.layout,
    sequences.map(({ letters }) => letters.replaceAll(GAP, '')),
  );
  const stoppedBy = options.signal?.aborted ? 'signal' : signal.aborted ? 'time-limit' : 'effort';
  return {
    alignment: sequences.map((sequence, i) => ({ ...sequence, letters: rows[i] })),
    ...(state.proven ? { status: 'optimal' } : { status: 'bounded', stoppedBy }),
    score: state.score,
    bound: state.bound,
    scoring: description,
    type,
    ...state.counts,
    ...(state.memoryLimited && { memoryLimited: true }),
    resumed: state.resumed,
    seconds: seconds(),
  };
}
