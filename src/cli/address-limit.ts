import type { Command } from 'commander';
import { formatMebibytes } from '../runtime/memory.js';
import { affordableResources, expectThreads } from '../runtime/node/limits.js';
import { tell } from './exit.js';
import type { CommonFlags, SearchFlags } from './options.js';

/** Lowers a --memory or --threads for which `ulimit -v` leaves no room. The defaults allow for it already. */
export function fitAddressLimit(command: Command): void {
  const flags = command.opts<SearchFlags & CommonFlags>();
  const { memoryBytes, threads } = affordableResources();
  if (memoryBytes === Infinity) return;
  const lower = (flag: 'memory' | 'threads', most: number, shown: string): void => {
    if ((flags[flag] ?? 0) <= most) return;
    command.setOptionValue(flag, most);
    tell(flags, `using --${flag} ${shown}, which is all that this process's ulimit leaves room for`);
  };
  lower('memory', memoryBytes, formatMebibytes(memoryBytes));
  lower('threads', threads, String(threads));
  if (flags.threads !== undefined) expectThreads(flags.threads);
}
