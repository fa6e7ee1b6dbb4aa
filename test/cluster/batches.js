import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { hardFamily, SMALL_FAMILY } from '../cli/families.js';
import { scratch } from '../helpers/cli.js';
import { locally } from './rig.js';

export const FAMILIES = Object.fromEntries(
  [40, 44, 48, 52, 56, 60, 64, 68, 72, 76].map((length) => [`random${length}.fasta`, hardFamily(4, length)]),
);
export const ONE_FAMILY = { 'small.fasta': SMALL_FAMILY };

/** The alignments of a finished batch, by file name. */
export function alignmentsIn(folder) {
  const names = readdirSync(folder).filter((name) => name.endsWith('.fasta'));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}

/** The command of a batch, with its inputs and outputs outside the shared directory. */
export function batchOf(families, ...options) {
  const output = scratch();
  return { args: ['batch', scratch(families), '-o', output, ...options], output };
}

export async function alignedLocally(families, ...options) {
  const { args, output } = batchOf(families, '--threads', '1', ...options);
  await locally(args);
  return alignmentsIn(output);
}

let optimal;

/** Waits for a batch of FAMILIES under --prove, and compares it with a local run. */
export async function expectOptimalBatch(run, output) {
  expect(await run.finished).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('10 proven optimal'),
  });
  optimal ??= await alignedLocally(FAMILIES, '--prove');
  expect(alignmentsIn(output)).toEqual(optimal);
}
