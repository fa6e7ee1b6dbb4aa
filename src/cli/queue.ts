import type { Cluster } from '../cluster/cluster.js';
import { tell } from './exit.js';
import type { CommonFlags, SearchFlags } from './options.js';

const ERASE_LINE = '\r\x1b[K';

/** Connects for the length of `use` if there is a --queue. Otherwise BullMQ is never loaded. */
export async function withCluster<T>(
  flags: SearchFlags & CommonFlags,
  use: (cluster?: Cluster) => Promise<T>,
): Promise<T> {
  if (flags.queue === undefined) return use();
  const { Cluster } = await import('../cluster/cluster.js');
  const cluster = await Cluster.open(flags.queue, flags.workDir, (trouble) =>
    tellOverBar({}, `exalign: ${trouble}`),
  );
  try {
    const result = await use(cluster);
    tellOverBar(flags, `tasks done by workers: ${cluster.finishedTasks}`);
    return result;
  } finally {
    cluster.close();
  }
}

/** A progress bar may be on the line. It draws itself again below. */
function tellOverBar(flags: CommonFlags, line: string): void {
  if (!flags.quiet && process.stderr.isTTY && process.env.TERM !== 'dumb') process.stderr.write(ERASE_LINE);
  tell(flags, line);
}
