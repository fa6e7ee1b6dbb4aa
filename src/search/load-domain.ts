import { InputError } from '../errors.js';
import { type Domain, type InternalSpec, MAX_MOVE_BITS } from './domain.js';

const REQUIRED_METHODS = ['start', 'isGoal', 'expand', 'undo'] as const;

async function createFrom({ module, settings, createDomain }: InternalSpec): Promise<Domain> {
  if (createDomain) return createDomain(settings);
  const url = String(module);
  // The drive of a Windows path would pass for a scheme.
  if (!URL.canParse(url) || /^[a-z]:/i.test(url)) {
    throw new InputError(`the domain's module must be an absolute URL, not "${url}": see pathToFileURL`);
  }
  const exported = ((await import(url)) as InternalSpec).createDomain;
  if (typeof exported !== 'function') throw new InputError(`${url} does not export createDomain`);
  return exported(settings);
}

/** Builds a domain and checks the parts of the contract that can be seen before the search. */
export async function loadDomain(spec: InternalSpec): Promise<Domain> {
  const domain = await createFrom(spec);
  const missing = REQUIRED_METHODS.find((name) => typeof domain?.[name] !== 'function');
  if (missing) throw new InputError(`the domain of ${String(spec.module)} has no method ${missing}`);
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
