// Options that every command shares. Hidden ones are the spellings of MAFFT and Clustal Omega.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { parseBytes, parseCount, parseNumber, parseSeconds } from './values.js';

const MAX_THREADS = 1024;

export interface CommonFlags {
  stats?: string;
  quiet?: boolean;
}

export interface SearchFlags {
  timeLimit?: number;
  memory?: number;
  threads?: number;
  workDir?: string[];
  queue?: string;
  algorithm?: string;
  cutoff?: number;
}

/** The search flags under the library's names. */
export interface SearchSettings {
  timeLimitSeconds?: number;
  memoryBytes?: number;
  threads?: number;
  workDirs?: string[];
  algorithm?: string;
  cutoff?: number;
}

export function addCommonOptions(command: Command): Command {
  return command
    .optionsGroup('Options:')
    .option('--stats <file>', 'write the figures of the run as JSON')
    .option('-q, --quiet', 'print results and errors only');
}

export function addSearchOptions(command: Command): Command {
  command
    .optionsGroup('Search:')
    .option('--time-limit <time>', 'stop after this long, such as 90s or 2h', parseSeconds)
    .option('--memory <size>', 'memory for the whole process, such as 2G', parseBytes)
    .option('--threads <n>', 'threads to use (default: all cores)', parseThreads)
    .option(
      '--work-dir <dir>',
      'spill and keep checkpoints here; repeat it for more disks',
      (dir, earlier: string[] = []) => [...earlier, dir],
    )
    .option('--queue <url>', 'hand the work to `exalign worker`s through this Redis; needs --work-dir')
    .option('--algorithm <name>', 'search algorithm')
    .option('--cutoff <cost>', "partial expansion's cutoff C", parseNumber);
  // MAFFT's -1 means "automatic", which is the default here.
  return addSynonym(command, '--thread <n>', 'threads', (text) =>
    text === '-1' ? undefined : parseThreads(text),
  );
}

export function searchSettings(flags: SearchFlags): SearchSettings {
  const { timeLimit, memory, threads, workDir, algorithm, cutoff } = flags;
  return { timeLimitSeconds: timeLimit, memoryBytes: memory, threads, workDirs: workDir, algorithm, cutoff };
}

/** Adds a hidden option that sets the flag `target`. */
export function addSynonym(
  command: Command,
  spelling: string,
  target: string,
  parse: (text: string) => unknown = (text) => text,
): Command {
  const store = (text: string): unknown => command.setOptionValueWithSource(target, parse(text), 'cli');
  const option = new Option(spelling).hideHelp().argParser((text) => {
    store(text);
    return text;
  });
  return command.addOption(option);
}

export function parseThreads(text: string): number {
  const threads = parseCount(text);
  if (threads > MAX_THREADS) throw new InvalidArgumentError(`Give at most ${MAX_THREADS}.`);
  return threads;
}
