// Parsers for the values of options. Commander puts the option and the value before each message.
import { InvalidArgumentError } from 'commander';

const SECONDS_PER_UNIT: Record<string, number> = {
  '': 1,
  ms: 0.001,
  s: 1,
  m: 60,
  min: 60,
  h: 3600,
  d: 86400,
};

export function parseNumber(text: string): number {
  if (!/^(\d{1,15}\.?\d*|\.\d+)$/.test(text)) throw new InvalidArgumentError('Give a number, 0 or more.');
  return Number(text);
}

export function parseWholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('Give a whole number, 0 or more.');
  return Number(text);
}

export function parseCount(text: string): number {
  if (!/^0*[1-9]\d{0,14}$/.test(text)) throw new InvalidArgumentError('Give a whole number, 1 or more.');
  return Number(text);
}

export function parseSeconds(text: string): number {
  const [, amount, unit] = /^([\d.]+) ?([a-z]*)$/.exec(text.toLowerCase()) ?? [];
  const seconds = Number(amount) * SECONDS_PER_UNIT[unit];
  if (!(seconds > 0)) throw new InvalidArgumentError('Give a time such as 90s, 10m or 2h.');
  return seconds;
}

/** Units are powers of 1024, as in Slurm and Docker. */
export function parseBytes(text: string): number {
  const [, amount, unit] = /^([\d.]+) ?(?:([KMGT])I?)?B?$/.exec(text.toUpperCase()) ?? [];
  const bytes = Math.floor(Number(amount) * 1024 ** ('KMGT'.indexOf(unit) + 1));
  if (!(bytes > 0 && Number.isSafeInteger(bytes))) {
    throw new InvalidArgumentError('Give a size such as 512M or 2G.');
  }
  return bytes;
}

/** Accepts any key of `meanings`, in either case, and gives what it stands for. */
export function parseChoice<T>(meanings: Readonly<Record<string, T>>): (text: string) => T {
  return (text) => {
    if (Object.hasOwn(meanings, text.toLowerCase())) return meanings[text.toLowerCase()];
    throw new InvalidArgumentError(`Choose from ${[...new Set(Object.values(meanings))].join(', ')}.`);
  };
}
