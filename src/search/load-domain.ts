import { InputError } from '../errors.js';
import { type Domain, type DomainSpec, MAX_MOVE_BITS } from './domain.js';

interface DomainModule {
  createDomain?: (settings: unknown) => Domain | Promise<Domain>;
}

const REQUIRED_METHODS = ['start', 'isGoal', 'expand', 'undo'] as const;

/** Builds a domain and checks the parts of the contract that can be seen before the search. */
export async function loadDomain(spec: DomainSpec): Promise<Domain> {
  const url = String(spec.module);
  if (!URL.canParse(url)) throw new InputError(`the domain's module must be an absolute URL, not "${url}"`);
  const { createDomain } = (await import(url)) as DomainModule;
  if (typeof createDomain !== 'function') throw new InputError(`${url} does not export createDomain`);
  const domain = await createDomain(spec.settings);

  const missing = REQUIRED_METHODS.find((name) => typeof domain?.[name] !== 'function');
  if (missing) throw new InputError(`the domain of ${url} has no method ${missing}`);
  const { stateWords, moveBits = MAX_MOVE_BITS, maxCost = Infinity } = domain;
  if (!Number.isInteger(stateWords) || stateWords < 1) {
    throw new InputError(`the domain's stateWords must be a positive whole number, not ${stateWords}`);
  }
  if (!Number.isInteger(moveBits) || moveBits < 0 || moveBits > MAX_MOVE_BITS) {
    throw new InputError(`the domain's moveBits must be from 0 to ${MAX_MOVE_BITS}, not ${moveBits}`);
  }
  if (!(maxCost >= 0)) throw new InputError(`the domain's maxCost must not be negative, but is ${maxCost}`);
  return domain;
}

export interface StartNode {
  state: Uint32Array;
  h: number;
}

export function startOf(domain: Domain): StartNode {
  const state = new Uint32Array(domain.stateWords);
  const h = domain.start(state);
  if (typeof h !== 'number' || (domain.integerCosts ? Math.floor(h) : h) !== h) {
    throw new InputError(`the domain's start must return its heuristic value, but returned ${h}`);
  }
  return { state, h: Math.max(h, 0) };
}
