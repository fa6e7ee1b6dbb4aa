import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(ROOT, 'bin/exalign.js');

/**
 * Resolves to `{ status, stdout, stderr }`. The promise also carries the process, as `child`.
 * An `input` of null leaves standard input open.
 */
export function run(command, args, { input = '', env, ...options } = {}) {
  const child = spawn(command, args, { ...options, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
  }
  child.stdin.on('error', () => {});
  if (input !== null) child.stdin.end(input);
  const finished = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ status, ...output }));
  });
  return Object.assign(finished, { child });
}

export function exalign(args, options) {
  return run(process.execPath, [BIN, ...args], options);
}

/** A folder that holds `files` (name to content) and goes away with the running test. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'exalign-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}
