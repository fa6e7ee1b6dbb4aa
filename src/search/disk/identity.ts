import { createHash, type Hash } from 'node:crypto';
import { types } from 'node:util';
import type { Domain, InternalSpec } from '../domain.js';
import type { SearchOptions } from '../options.js';
import { bytesOf } from '../storage/chunk.js';

export const sha256 = (): Hash => createHash('sha256');

/** Sixteen hexadecimal digits that depend only on the content of a cloneable value. */
export function digestOf(root: unknown): string {
  const hash = sha256();
  const seen = new Map<object, number>();
  const add = (value: unknown): void => {
    if (typeof value !== 'object' || value === null) {
      hash.update(`${typeof value} ${JSON.stringify(String(value))}`);
    } else if (seen.has(value)) {
      hash.update(`again ${seen.get(value)}`);
    } else {
      seen.set(value, seen.size);
      hash.update(`${Object.prototype.toString.call(value)}(`);
      addContent(value);
      seen.delete(value);
      hash.update(')');
    }
  };
  const addContent = (value: object): void => {
    if (ArrayBuffer.isView(value)) hash.update(bytesOf(value));
    else if (types.isAnyArrayBuffer(value)) hash.update(new Uint8Array(value));
    else if (Symbol.iterator in value) for (const item of value as Iterable<unknown>) add(item);
    else if (types.isDate(value)) add(value.getTime());
    else if (types.isRegExp(value)) add(String(value));
    else add(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  };
  add(root);
  return hash.digest('hex').slice(0, 16);
}

interface Search {
  spec: InternalSpec;
  domain: Domain;
  algorithm: string;
  upperBound: number;
  options: SearchOptions;
}

/** Covers everything that a checkpoint's meaning depends on. Threads, memory and budgets may change. */
export function searchIdentity({ spec, domain, algorithm, upperBound, options }: Search): string {
  const problem = spec.identity ?? [String(spec.module), spec.settings];
  const layout = [domain.stateWords, domain.moveBits, domain.integerCosts];
  return digestOf([problem, layout, algorithm, upperBound, options.cutoff ?? 0]);
}
