import { type Algorithm, loadAlgorithm } from './algorithms/registry.js';
import { checkOptions } from './check-options.js';
import { type InternalOptions, type Outcome, SearchContext } from './context.js';
import type { InternalSpec } from './domain.js';
import { loadDomain } from './load-domain.js';
import type { SearchResult } from './options.js';
import { replay } from './path.js';

function trivialOutcome({ domain, start, upperBound }: SearchContext): Outcome | undefined {
  if (start.h >= upperBound) return {};
  return domain.isGoal(start.state) ? { path: [start.state] } : undefined;
}

async function resultOf(context: SearchContext, { path, stoppedBy }: Outcome): Promise<SearchResult> {
  const { counts, resumed, lowerBound, upperBound, options } = context;
  const solution = path && (await replay(context, path));
  if (stoppedBy && lowerBound < (solution?.cost ?? upperBound)) {
    return { status: 'stopped', stoppedBy, ...(solution && { solution }), lowerBound, ...counts, resumed };
  }
  return solution
    ? { status: 'optimal', solution, lowerBound: solution.cost, ...counts, resumed }
    : { status: 'exhausted', lowerBound: options.upperBound ?? Infinity, ...counts, resumed };
}

async function runInWorkDirs(context: SearchContext, algorithm: Algorithm): Promise<Outcome> {
  const { workDirs = [] } = context.options;
  if (context.directory || workDirs.length === 0) return algorithm(context);
  const { searchIdentity, WorkDirectory } = await import('#disk');
  const directory = (context.directory = WorkDirectory.open(workDirs, searchIdentity(context)));
  let keep = true;
  try {
    const outcome = await algorithm(context);
    keep = context.isResumable(outcome);
    return outcome;
  } finally {
    directory.close({ keep });
  }
}

/** Finds a cheapest path from the domain's start to a goal. */
export async function search(spec: InternalSpec, options: InternalOptions = {}): Promise<SearchResult> {
  checkOptions(options);
  const domain = await loadDomain(spec);
  const name = options.algorithm ?? (domain.integerCosts ? 'hbddd' : 'pedal');
  const algorithm = await loadAlgorithm(name, domain);
  const context = new SearchContext(spec, domain, name, options);
  return resultOf(context, trivialOutcome(context) ?? (await runInWorkDirs(context, algorithm)));
}
