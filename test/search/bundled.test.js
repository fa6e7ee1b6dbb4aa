import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createContext, runInContext } from 'node:vm';
import { build } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { search } from '#exalign/search/search';
import { KORF_12, tilesSpec } from '../domains/puzzles.js';
import { ROOT, run, scratch } from '../helpers/cli.js';

const SPEC = tilesSpec(KORF_12);
const SMALL_TABLES = { threads: 2, tuning: { tableNodes: 2000 } };
const SOURCE = `import { createDomain } from './dist/domains/tiles/domain.js';
import { ownModule } from './dist/search/modules.js';
import { search } from './dist/search/search.js';
const spec = { module: ownModule('domains/tiles/domain.js'), createDomain, settings: ${JSON.stringify(SPEC.settings)} };
globalThis.solve = (options) => search(spec, options).then(({ solution, ...rest }) => ({ ...rest, cost: solution?.cost }));`;

const bundle = (contents, options) =>
  build({ stdin: { contents, resolveDir: ROOT }, bundle: true, logLevel: 'error', ...options });

async function unbundled(options) {
  const { solution, ...rest } = await search(SPEC, { ...options, threads: 1 });
  return { ...rest, cost: solution.cost };
}

describe('in a browser, without shared memory', () => {
  const { MessageChannel, setInterval, clearInterval } = globalThis;
  const page = createContext({ MessageChannel, setInterval, clearInterval, URL, atob, crypto, performance });

  beforeAll(async () => {
    const contents = `${SOURCE} import * as published from 'exalign/search'; globalThis.published = published;`;
    const { outputFiles } = await bundle(contents, { platform: 'browser', write: false });
    runInContext(`delete globalThis.SharedArrayBuffer; ${outputFiles[0].text}`, page);
  });

  test.each(['pe2a', 'fbs'])('%s outgrows a table, and ends as under Node', async (algorithm) => {
    const options = { ...SMALL_TABLES, algorithm };
    expect(await page.solve(options)).toEqual(await unbundled(options));
  });

  test('a search stops when its memory is full', async () => {
    const result = await page.solve({ tuning: { tableNodes: 2000, residentBytes: 200_000 } });
    expect(result).toMatchObject({ status: 'stopped', stoppedBy: 'memory' });
    expect(result.lowerBound).toBeLessThanOrEqual(45);
  });

  test('work directories and queues are refused', async () => {
    await expect(page.solve({ workDirs: ['work'] })).rejects.toThrow('a browser has no files');
    await expect(page.published.search(SPEC, { queue: 'redis://' })).rejects.toThrow('queue needs Node.js');
  });
});

test.each([
  ['esm', 'program.mjs'],
  ['cjs', 'program.cjs'],
])('a Node program bundled as %s stays on one thread, and still spills', async (format, name) => {
  const folder = scratch();
  const options = { threads: 2, tuning: { tableNodes: 2000, residentBytes: 0 } };
  const contents = `${SOURCE} solve(${JSON.stringify(options)}).then((result) => console.log(JSON.stringify(result)));`;
  await bundle(contents, { platform: 'node', format, outfile: join(folder, name) });
  const { stdout, stderr } = await run(process.execPath, [join(folder, name)], { env: { TMPDIR: folder } });
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual(await unbundled(options));
  expect(readdirSync(folder)).toEqual([name]);
});
