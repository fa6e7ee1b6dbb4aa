import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
/** The data folder: see docs/data.md. */
export const SHARED = resolve(ROOT, process.env.EXALIGN_DATA || '../shared');
export const EXALIGN = join(ROOT, 'bin/exalign.js');
const GNU_TIME = '/usr/bin/time';

export interface Measurement {
  /** 124 when the time limit ended the command. */
  exitCode: number | null;
  seconds: number;
  cpuSeconds: number;
  peakMiB: number;
  stdout: string;
  stderr: string;
}

export async function inScratchFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'exalign-bench-'));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Runs a command to its end: wall time, start-up included, and peak resident memory. */
export function measure(command: readonly string[], limitSeconds = 0): Promise<Measurement> {
  if (!existsSync(GNU_TIME)) throw new Error(`The benchmark needs GNU time at ${GNU_TIME}.`);
  return inScratchFolder(async (folder) => {
    const usage = join(folder, 'usage');
    const started = performance.now();
    const child = spawn(
      GNU_TIME,
      ['-qf', '%M %U %S', '-o', usage, 'timeout', String(limitSeconds), ...command],
      {
        stdio: ['ignore', 'pipe', 'pipe'],
      },
    );
    const [stdout, stderr] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, 'close'),
    ]);
    const seconds = (performance.now() - started) / 1000;
    const [peakKiB, user, system] = readFileSync(usage, 'utf8').split(' ').map(Number);
    const [peakMiB, cpuSeconds] = [peakKiB / 1024, user + system];
    return { exitCode: child.exitCode, seconds, cpuSeconds, peakMiB, stdout, stderr };
  });
}

export async function measureSuccess(command: readonly string[]): Promise<Measurement> {
  const measured = await measure(command);
  if (measured.exitCode !== 0) throw new Error(`${command.join(' ')} failed: ${measured.stderr}`);
  return measured;
}

export function batchCommand(folder: string, output: string, threads: string): string[] {
  return [process.execPath, EXALIGN, 'batch', folder, '-o', output, '--threads', threads];
}

/** Measures the exalign command, and reads its `--stats` if it wrote any. */
export function measureExalign<Stats>(
  args: readonly string[],
  limitSeconds = 0,
): Promise<Measurement & { stats?: Stats }> {
  return inScratchFolder(async (folder) => {
    const file = join(folder, 'stats.json');
    const measured = await measure([process.execPath, EXALIGN, ...args, '-q', '--stats', file], limitSeconds);
    return existsSync(file)
      ? { ...measured, stats: JSON.parse(readFileSync(file, 'utf8')) as Stats }
      : measured;
  });
}

/** Prints a Markdown table; the first row is its header. */
export function printTable(rows: readonly (readonly (string | number)[])[]): void {
  const cells = rows.map((row) => row.map(String));
  const widths = cells[0].map((_, column) => Math.max(3, ...cells.map((row) => row[column].length)));
  cells.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  for (const row of cells)
    console.log(`| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`);
}
