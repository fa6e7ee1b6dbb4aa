import { type AlgorithmName, algorithmNamed } from '../../search/algorithms/registry.js';
import type { DomainSpec } from '../../search/domain.js';
import type { SearchProgress, SearchResult, Solution } from '../../search/options.js';
import { search } from '../../search/search.js';
import { withTimeLimit } from '../../runtime/time-limit.js';
import { InputError } from '../../errors.js';
import { EXIT, tell } from '../exit.js';
import { interruptSignal } from '../interrupt.js';
import { type CommonFlags, type SearchFlags, searchSettings } from '../options.js';
import { checkOutputs, writeOutput, writeStats } from '../output.js';
import { type ProgressBar, startProgress } from '../progress.js';
import { withExecutor } from '../queue.js';

export interface SolveFlags extends SearchFlags, CommonFlags {}

export interface Puzzle {
  spec: DomainSpec;
  /** For when the user names none. */
  algorithm?: AlgorithmName;
  /** Memory that the settings hold, such as pattern databases. */
  heldBytes?: number;
  nameMoves(solution: Solution): string[];
  /** Between the printed moves. The default is a space. */
  separator?: string;
}

export interface Watcher {
  signal: AbortSignal;
  bar: ProgressBar;
}

export interface PuzzleModule<Flags extends SolveFlags> {
  /** Returns nothing if it has done all that the flags ask. */
  prepare(args: string[], flags: Flags, watcher: Watcher): Puzzle | Promise<Puzzle | undefined>;
}

const STOPPED_WHILE_PREPARING: SearchResult = {
  status: 'stopped',
  stoppedBy: 'signal',
  lowerBound: 0,
  expanded: 0,
  generated: 0,
  bytesWritten: 0,
  peakStored: 0,
  layers: [],
  resumed: false,
};

/** Hides the last bits of a real cost, which only show how its edges were rounded. */
const tidy = (cost: number): number => Number(cost.toFixed(8));

const count = (number: number): string => number.toLocaleString('en');

/** The bar shows how much of the time limit has gone, since nothing else is known to end the search. */
function progressOn(
  bar: ProgressBar,
  { timeLimit = Infinity }: SolveFlags,
): (progress: SearchProgress) => void {
  return ({ lowerBound, expanded }) => {
    const seconds = process.uptime();
    const text = `${Math.round(seconds)} s | cost at least ${tidy(lowerBound)} | ${count(expanded)} expanded`;
    bar.update(Math.min(seconds / timeLimit, 1), text);
  };
}

function verdict({ status, solution, lowerBound, expanded }: SearchResult, stoppedBy?: string): string {
  const found = solution && `${solution.moves.length} moves, cost ${tidy(solution.cost)}`;
  const effort = `${count(expanded)} nodes expanded`;
  if (status === 'optimal') return `${found}: proven optimal (${effort})`;
  const reason = {
    'time-limit': 'stopped at the time limit',
    memory: 'out of memory (raise --memory, or use hbddd or pedal, which spill to disk)',
  }[stoppedBy!];
  const bound = `none costs less than ${tidy(lowerBound)}`;
  return `${reason ?? 'interrupted'}: ${found ?? 'no solution yet'}; ${bound} (${effort})`;
}

async function solve<Flags extends SolveFlags>(
  module: PuzzleModule<Flags>,
  args: string[],
  flags: Flags,
  signal: AbortSignal,
): Promise<{ puzzle?: Puzzle; result: SearchResult } | undefined> {
  const named = flags.algorithm === undefined ? undefined : algorithmNamed(flags.algorithm);
  const bar = await startProgress(flags);
  try {
    const puzzle = await module.prepare(args, flags, { signal, bar });
    if (!puzzle) return undefined;
    const { spec, algorithm, heldBytes } = puzzle;
    const options = { algorithm: named ?? algorithm, heldBytes, signal, onProgress: progressOn(bar, flags) };
    const result = await withExecutor(flags, signal, ({ executor }) =>
      search(spec, { ...searchSettings(flags), ...options, executor }),
    );
    return { puzzle, result };
  } catch (error) {
    if (signal.aborted && error === signal.reason) return { result: STOPPED_WHILE_PREPARING };
    throw error;
  } finally {
    bar.stop();
  }
}

export async function runSolve<Flags extends SolveFlags>(
  module: PuzzleModule<Flags>,
  args: string[],
  flags: Flags,
): Promise<void> {
  checkOutputs([flags.stats], args);
  const startedAt = performance.now();
  const interrupt = interruptSignal();
  const solved = await solve(module, args, flags, withTimeLimit(interrupt, flags.timeLimit));
  if (!solved) return;
  const { puzzle, result } = solved;
  const { status, solution, lowerBound, stoppedBy: reason, ...counts } = result;
  if (status === 'exhausted') throw new InputError('this puzzle has no solution');
  const stoppedBy = reason === 'signal' && !interrupt.aborted ? 'time-limit' : reason;
  const moves = solution && puzzle?.nameMoves(solution);

  if (moves && flags.stats !== '-') writeOutput(undefined, `${moves.join(puzzle?.separator ?? ' ')}\n`);
  writeStats(flags, {
    status: status === 'optimal' ? status : 'bounded',
    cost: solution ? tidy(solution.cost) : null,
    bound: tidy(lowerBound),
    moves: moves ?? null,
    stoppedBy,
    ...counts,
    seconds: (performance.now() - startedAt) / 1000,
  });
  tell(flags, verdict(result, stoppedBy));
  if (stoppedBy) process.exitCode = interrupt.aborted ? EXIT.interrupted : EXIT.unproven;
}
