import { resolve } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { tell } from './exit.js';
import { interruptSignal } from './interrupt.js';
import { parseThreads } from './options.js';
import { parseBytes, parseSeconds } from './values.js';

interface WorkerFlags {
  queue: string;
  workDir?: string[];
  domain?: string[];
  threads?: number;
  memory?: number;
  lease?: number;
  quiet?: boolean;
}

const DEFAULT_LEASE_SECONDS = 15;
const MAX_LEASE_SECONDS = 3600;

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function registerWorker(program: Command): void {
  program
    .command('worker')
    .summary('take tasks from the runs on a queue')
    .description(
      'Take tasks from every run that was started with the same --queue, until Ctrl-C or SIGTERM. ' +
        'The password of Redis is read from EXALIGN_REDIS_PASSWORD.',
    )
    .requiredOption('--queue <url>', 'redis://HOST:PORT or rediss://HOST:PORT')
    .option('--work-dir <dir>', 'serve only runs whose work directory is under this (default: .)', collect)
    .option('--domain <file>', 'also load this domain module, for searches of the library', collect)
    .option('--threads <n>', 'threads to use (default: all cores)', parseThreads)
    .option('--memory <size>', 'memory for the whole process, such as 2G', parseBytes)
    .option(
      '--lease <time>',
      `others take over a task when this worker is silent for so long (default: ${DEFAULT_LEASE_SECONDS}s)`,
      parseLease,
    )
    .option('-q, --quiet', 'print trouble only')
    .action(runWorker);
}

async function runWorker(flags: WorkerFlags): Promise<void> {
  const signal = interruptSignal();
  const { work } = await import('../cluster/worker/worker.js');
  await work({
    queue: flags.queue,
    workDirs: (flags.workDir ?? ['.']).map((dir) => resolve(dir)),
    domains: flags.domain ?? [],
    threads: flags.threads,
    memoryBytes: flags.memory,
    leaseSeconds: flags.lease ?? DEFAULT_LEASE_SECONDS,
    signal,
    log: (message) => tell(flags, message),
    warn: (message) => tell({}, `exalign: ${message}`),
  });
}

function parseLease(text: string): number {
  const seconds = parseSeconds(text);
  if (seconds < 1 || seconds > MAX_LEASE_SECONDS)
    throw new InvalidArgumentError('Give a time from 1s to 1h.');
  return seconds;
}
