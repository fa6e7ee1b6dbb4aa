// NEXUS and MEGA declare their sizes and symbols as KEY=VALUE.
import { GAP } from '../sequence.js';
import { DOT } from './dots.js';

/** `key` is a pattern. A key without a value is "yes". */
export function settingIn(settings: string, key: string): string | undefined {
  const found = new RegExp(`\\b(?:${key})\\b(?:\\s*=\\s*["']?([^\\s"']+))?`, 'i').exec(settings);
  return found ? (found[1] ?? 'yes') : undefined;
}

/** Turns a file's own symbols into ours. A letter for what is missing, such as N, stays. */
export function symbolTranslator(
  own: Partial<Record<'gap' | 'missing' | 'match', string>>,
): (residues: string) => string {
  const { gap = GAP, missing = '?', match = DOT } = own;
  const ours = new Map([
    [match, DOT],
    [missing, /[a-z]/i.test(missing) ? missing : '?'],
    [gap, GAP],
  ]);
  if ([...ours].every(([symbol, meaning]) => symbol === meaning)) return (residues) => residues;
  return (residues) => Array.from(residues, (symbol) => ours.get(symbol) ?? symbol).join('');
}
