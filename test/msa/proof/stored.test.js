// release-0.1/ holds work directories that version 0.1.0 left when it was interrupted.
import { cpSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { align } from '#exalign/index';
import { scratch } from '../../helpers/cli.js';
import { named } from './families.js';

const BEST_ROWS = [
  'GRDTLLLNGPRHKMEGVIPC',
  'YNITMEYNSVRHSQSVERQ-',
  'EEMWMWWMLRRHGKMDKFY-',
  'EALANLRMHVRKQMDIPF--',
];
const FAMILY = named(BEST_ROWS.map((row) => row.replaceAll('-', '')));

test.for([
  ['shifting', {}],
  ['accurate', { preset: 'accurate' }, 5487.5],
  ['shifting', { incumbent: named(BEST_ROWS) }],
  ['search', { heuristic: 'pairs', incumbent: named(BEST_ROWS), tuning: { tableNodes: 16 } }],
])('a checkpoint of %s from version 0.1.0 resumes', async ([stage, options, score = -59]) => {
  const folder = scratch();
  cpSync(new URL(`release-0.1/${stage}`, import.meta.url), folder, { recursive: true });
  const result = await align(FAMILY, { prove: true, threads: 1, workDirs: [folder], ...options });
  expect(result).toMatchObject({ status: 'optimal', score, resumed: true });
  expect(readdirSync(folder)).toEqual([]);
});
