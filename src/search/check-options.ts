import { InputError } from '../errors.js';
import type { InternalOptions } from './context.js';

export function checkOptions(options: InternalOptions): void {
  const check = (name: keyof InternalOptions, kind: string, valid: (value: number) => boolean): void => {
    const value = options[name];
    if (value === undefined || (typeof value === 'number' && valid(value))) return;
    throw new InputError(`${name} must be ${kind}, not ${typeof value === 'number' ? value : typeof value}`);
  };
  check('upperBound', 'a number', (value) => !Number.isNaN(value));
  check('maxExpansions', 'a number from 0 up', (value) => value >= 0);
  check('cutoff', 'a number from 0 up', (value) => value >= 0);
  check('threads', 'a positive whole number', (value) => Number.isInteger(value) && value > 0);
  check('memoryBytes', 'a positive number', (value) => Number.isFinite(value) && value > 0);
  const { workDirs = [] } = options;
  if (!Array.isArray(workDirs) || workDirs.some((path) => typeof path !== 'string' || path === '')) {
    throw new InputError('workDirs must be a list of paths');
  }
}
