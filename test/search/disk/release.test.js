// release-0.1/ holds work directories that release 0.1.0 left when it was stopped, and its cached databases.
import { cpSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadDatabase } from '#exalign/domains/databases/cache';
import { hanoiSpace } from '#exalign/domains/hanoi/space';
import { rubikSpaces } from '#exalign/domains/rubik/domain';
import { goalBoard } from '#exalign/domains/tiles/board';
import { tileSpaces } from '#exalign/domains/tiles/patterns';
import { align } from '#exalign/index';
import { tableOf } from '../../domains/reversible-puzzles.js';
import { exalign, scratch } from '../../helpers/cli.js';

function copyOf(name) {
  const folder = scratch();
  cpSync(new URL(`release-0.1/${name}`, import.meta.url), folder, { recursive: true });
  return folder;
}

const TILES = ['tiles', '8 0 6 5 4 7 2 3 1'];
const HANOI = ['hanoi', '--disks', '5', '--groups', '3,2'];

test.each([
  ['hbddd', TILES, 31],
  ['pedal', [...TILES, '--cost', 'sqrt'], 60.93249948],
  ['frontier', HANOI, 13],
  ['fbs', HANOI, 13],
  ['pemm', HANOI, 13],
])('a puzzle that the release left to %s resumes', async (algorithm, puzzle, cost) => {
  const folder = copyOf(algorithm);
  const args = ['solve', ...puzzle, '--algorithm', algorithm, '--work-dir', folder, '--stats', '-'];
  const { stdout } = await exalign(args, { env: { XDG_CACHE_HOME: scratch() } });
  expect(JSON.parse(stdout)).toMatchObject({ resumed: true, status: 'optimal', cost });
  expect(readdirSync(folder)).toEqual([]);
});

const FAMILY = [
  'MKVLWAALLVTFLAGCQAKVEQ',
  'MSEQNNTEMTFQIQRIYTKD',
  'GHHHPWRLDKSCAFGYNTEVP',
  'MADEEKLPPGWEKRMSRSSGR',
].map((letters, i) => ({ name: `s${i}`, letters }));
const ON_PAIRS = { heuristic: 'pairs', gapOpen: 1, gapExtend: 3 };

test.each([
  ['shifting', {}],
  ['pairs-pe2a', { ...ON_PAIRS, algorithm: 'pe2a' }],
  ['pairs-frontier', { ...ON_PAIRS, algorithm: 'frontier' }],
  ['linear-frontier', { ...ON_PAIRS, algorithm: 'frontier', gapOpen: 0, endGapOpen: 0 }],
])('the proof that the release left in %s resumes', async (name, settings) => {
  const workDirs = [copyOf(name)];
  const options = { preset: 'paper', prove: true, threads: 1, ...settings };
  const { score } = await align(FAMILY, { ...options, algorithm: 'astar' });
  expect(await align(FAMILY, { ...options, workDirs })).toMatchObject({
    resumed: true,
    status: 'optimal',
    score,
  });
  expect(readdirSync(workDirs[0])).toEqual([]);
});

test("the release's cached databases are read, and hold what is built today", async () => {
  const cacheDir = copyOf('databases');
  const before = readdirSync(cacheDir);
  for (const space of [
    hanoiSpace(3),
    ...tileSpaces(goalBoard(9)),
    ...rubikSpaces({ corners: 2, edges: 2 }),
  ]) {
    const table = await loadDatabase(space, { cacheDir, onWarning: expect.unreachable });
    expect(new Uint8Array(table)).toEqual(await tableOf(space));
  }
  expect(readdirSync(cacheDir)).toEqual(before);
});
