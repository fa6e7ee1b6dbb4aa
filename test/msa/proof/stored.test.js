// release-0.1/ and release-0.2/ hold work directories that those versions left when they were interrupted.
import { cpSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { align } from '#exalign/index';
import { loadModels } from '#exalign/msa/model/model';
import { scratch } from '../../helpers/cli.js';
import { named } from './families.js';

const BEST_ROWS = [
  'GRDTLLLNGPRHKMEGVIPC',
  'YNITMEYNSVRHSQSVERQ-',
  'EEMWMWWMLRRHGKMDKFY-',
  'EALANLRMHVRKQMDIPF--',
];
const FAMILY = named(BEST_ROWS.map((row) => row.replaceAll('-', '')));

const PROVING = { prove: true, threads: 1 };
const ON_PAIRS = { heuristic: 'pairs', tuning: { tableNodes: 16 } };

function copyOf(stored) {
  const folder = scratch();
  cpSync(new URL(`release-${stored}`, import.meta.url), folder, { recursive: true });
  return folder;
}

test.for([
  ['0.1/shifting', {}],
  ['0.1/accurate', { preset: 'accurate' }, 5487.5],
  ['0.1/shifting', { incumbent: named(BEST_ROWS) }],
  ['0.1/search', { ...ON_PAIRS, incumbent: named(BEST_ROWS) }],
  ['0.2/shifting', {}],
  ['0.2/search', ON_PAIRS],
  ['0.2/frontier', { ...ON_PAIRS, algorithm: 'frontier' }],
  ['0.2/accurate', { preset: 'accurate' }, 5084.5],
  ['0.2/accurate', { preset: 'accurate-2' }, 5084.5],
  ['0.2/accurate-tables', { preset: 'accurate', gapOpen: 5 }, 5069.5],
])('the checkpoint %s resumes', async ([stored, options, score = -59]) => {
  const folder = copyOf(stored);
  const result = await align(FAMILY, { ...PROVING, workDirs: [folder], ...options });
  expect(result).toMatchObject({ status: 'optimal', score, resumed: true });
  expect(readdirSync(folder)).toEqual([]);
});

/** Stops an `accurate` run once it has opened its work directory. */
async function interrupted(options) {
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage === 'pair tables' && controller.abort();
  const result = await align(FAMILY, { ...options, signal: controller.signal, onProgress });
  expect(result.stoppedBy).toBe('signal');
}

test.for([
  ['0.1/accurate', 5487.5],
  ['0.2/accurate', 5084.5],
])('the checkpoint %s resumes after another interruption', async ([stored, score]) => {
  const options = { ...PROVING, preset: 'accurate', workDirs: [copyOf(stored)] };
  await interrupted(options);
  expect(await align(FAMILY, options)).toMatchObject({ status: 'optimal', score, resumed: true });
});

test('a work directory keeps its own scores when the models change, and only for its own family', async () => {
  const { quick } = loadModels('protein');
  const before = { ...PROVING, preset: 'accurate', models: { quick, deep: quick, wide: quick } };
  const after = { ...PROVING, preset: 'accurate' };
  const { score } = await align(FAMILY, before);
  expect((await align(FAMILY, after)).score).not.toBe(score);

  const workDirs = [scratch()];
  await interrupted({ ...before, workDirs });
  const others = FAMILY.map(({ name, letters }) => ({ name, letters: [...letters].reverse().join('') }));
  await expect(align(others, { ...after, workDirs })).rejects.toThrow(/other input or options/);
  expect(await align(FAMILY, { ...after, workDirs })).toMatchObject({ status: 'optimal', score });
  expect(readdirSync(workDirs[0])).toEqual([]);
});
