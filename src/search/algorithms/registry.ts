import { InputError } from '../../errors.js';
import type { Outcome, SearchContext } from '../context.js';
import type { Domain } from '../domain.js';
import type { AlgorithmName } from '../options.js';

export type { AlgorithmName };

export type Algorithm = (context: SearchContext) => Promise<Outcome>;

interface Entry {
  /** Imports the code on first use, so an algorithm costs nothing at start-up. */
  load(): Promise<Algorithm>;
  /** What the domain lacks for this algorithm, as the end of "NAME needs ...". */
  needs?(domain: Domain): string | undefined;
}

const needsIntegers = (domain: Domain): string | undefined =>
  domain.integerCosts ? undefined : 'costs that are whole numbers';

const needsReverse = (domain: Domain): string | undefined =>
  domain.reverse && domain.heuristic
    ? needsIntegers(domain)
    : 'a domain that can be searched backwards from a single goal';

const ALGORITHMS: Record<AlgorithmName, Entry> = {
  pe2a: { load: async () => (await import('./layered.js')).pe2a },
  hbddd: { load: async () => (await import('./layered.js')).hbddd },
  pedal: { load: async () => (await import('./layered.js')).pedal },
  astar: { load: async () => (await import('./astar.js')).astar },
  pea: { load: async () => (await import('./astar.js')).pea },
  ida: { load: async () => (await import('./ida.js')).ida },
  'ida-cr': { load: async () => (await import('./ida.js')).idaCr },
  aida: { load: async () => (await import('./aida.js')).aida },
  'aida-cr': { load: async () => (await import('./aida.js')).aidaCr },
  bfhs: { load: async () => (await import('./levels.js')).bfhs },
  iddp: {
    load: async () => (await import('./levels.js')).iddp,
    needs: (domain) => (domain.depth ? undefined : 'a domain without cycles, such as an alignment'),
  },
  frontier: {
    load: async () => (await import('./frontier.js')).frontier,
    needs: (domain) => (domain.depth ? needsIntegers(domain) : needsReverse(domain)),
  },
  fbs: { load: async () => (await import('./frontier.js')).fbs, needs: needsReverse },
  pemm: { load: async () => (await import('./pemm.js')).pemm, needs: needsReverse },
};

export const ALGORITHM_NAMES = Object.keys(ALGORITHMS) as AlgorithmName[];

export function algorithmNamed(name: string): AlgorithmName {
  if (Object.hasOwn(ALGORITHMS, name)) return name as AlgorithmName;
  throw new InputError(`unknown algorithm "${name}": choose from ${ALGORITHM_NAMES.join(', ')}`);
}

export function loadAlgorithm(name: string, domain: Domain): Promise<Algorithm> {
  const entry = ALGORITHMS[algorithmNamed(name)];
  const lacking = entry.needs?.(domain);
  if (lacking) throw new InputError(`the algorithm ${name} needs ${lacking}`);
  return entry.load();
}
