import type { PatternSpace } from '../../domains/databases/build.js';
import { bytesOfDatabases, type Databases, loadDatabases } from '../../domains/databases/cache.js';
import { InputError } from '../../errors.js';
import { LEAST_WORKING_BYTES } from '../../search/context.js';
import { defaultMemoryBytes } from '#host';
import { formatMebibytes, RUNTIME_BYTES } from '../../runtime/memory.js';
import { tell } from '../exit.js';
import type { SolveFlags, Watcher } from './run.js';

/** Loads or builds pattern databases under a progress bar, if the memory limit can hold them. */
export async function prepareDatabases(
  spaces: readonly PatternSpace[],
  flags: SolveFlags,
  { signal, bar }: Watcher,
): Promise<{ databases: Databases; heldBytes: number }> {
  const heldBytes = bytesOfDatabases(spaces);
  const { memory = defaultMemoryBytes() } = flags;
  const needed = heldBytes + RUNTIME_BYTES + LEAST_WORKING_BYTES;
  if (needed > memory) {
    throw new InputError(
      `a memory limit of ${formatMebibytes(memory)} is too small: with ${formatMebibytes(heldBytes)} ` +
        `of pattern databases this search needs at least ${formatMebibytes(needed)}`,
    );
  }
  const databases = await loadDatabases(spaces, {
    signal,
    onProgress: (name, fraction) => bar.update(fraction, `building the database ${name}`),
    onWarning(message) {
      bar.stop();
      tell(flags, message);
    },
  });
  return { databases, heldBytes };
}
