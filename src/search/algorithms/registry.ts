import { InputError } from '../../errors.js';
import type { Outcome, SearchContext } from '../context.js';
import type { Domain } from '../domain.js';

export type Algorithm = (context: SearchContext) => Promise<Outcome>;

interface Entry {
  /** Imports the code on first use, so an algorithm costs nothing at start-up. */
  load(): Promise<Algorithm>;
  /** What the domain lacks for this algorithm, as the end of "NAME needs ...". */
  needs?(domain: Domain): string | undefined;
}

const ALGORITHMS = {
  astar: { load: async () => (await import('./astar.js')).astar },
  pea: { load: async () => (await import('./astar.js')).pea },
} satisfies Record<string, Entry>;

export type AlgorithmName = keyof typeof ALGORITHMS;
export const ALGORITHM_NAMES = Object.keys(ALGORITHMS) as AlgorithmName[];

export function algorithmNamed(name: string): AlgorithmName {
  if (Object.hasOwn(ALGORITHMS, name)) return name as AlgorithmName;
  throw new InputError(`unknown algorithm "${name}": choose from ${ALGORITHM_NAMES.join(', ')}`);
}

export function loadAlgorithm(name: string, domain: Domain): Promise<Algorithm> {
  const entry: Entry = ALGORITHMS[algorithmNamed(name)];
  const lacking = entry.needs?.(domain);
  if (lacking) throw new InputError(`the algorithm ${name} needs ${lacking}`);
  return entry.load();
}
