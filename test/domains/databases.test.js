import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { buildDatabase, entriesOf } from '#exalign/domains/databases/build';
import { loadDatabase } from '#exalign/domains/databases/cache';
import { hanoiSpace } from '#exalign/domains/hanoi/space';
import { CORNERS, EDGES, MOVES, PLACES } from '#exalign/domains/rubik/cube';
import { CubeSpace } from '#exalign/domains/rubik/space';
import { TileSpace } from '#exalign/domains/tiles/space';
import { scratch } from '../helpers/cli.js';
import { tableOf } from './reversible-puzzles.js';

/** The builder's plain twin. `neighbours` yields `[placing, cost]`, with costs of 0 or 1. */
function distancesFrom(goal, neighbours) {
  const found = new Map();
  for (let distance = 0, level = [goal]; level.length > 0; distance++) {
    const next = [];
    for (const placing of level) {
      if (found.has(placing.join())) continue;
      found.set(placing.join(), { placing, distance });
      for (const [neighbour, cost] of neighbours(placing)) (cost === 0 ? level : next).push(neighbour);
    }
    level = next;
  }
  return [...found.values()];
}

async function expectSameDistances(space, distances, entryOf) {
  const table = await tableOf(space);
  expect(distances.filter(({ placing, distance }) => table[entryOf(placing)] !== distance)).toEqual([]);
  expect(new Set(distances.map(({ placing }) => entryOf(placing))).size).toBe(table.length);
}

describe('the builder agrees with a plain search', () => {
  test.each([2, 7])('on %i disks', async (disks) => {
    const distances = distancesFrom(Array(disks).fill(0), function* (pegs) {
      for (const [disk, from] of pegs.entries()) {
        const covered = pegs.slice(0, disk);
        for (const to of [0, 1, 2, 3]) {
          if (!covered.includes(from) && !covered.includes(to)) yield [pegs.with(disk, to), 1];
        }
      }
    });
    await expectSameDistances(hanoiSpace(disks), distances, (pegs) =>
      pegs.reduceRight((entry, peg) => 4 * entry + peg),
    );
  });

  test.each([CORNERS, EDGES])('on three $name', async (kind) => {
    const space = new CubeSpace(kind, 3);
    const distances = distancesFrom([0, kind.twists, 2 * kind.twists], (places) =>
      Array.from({ length: MOVES }, (_, move) => [places.map((at) => kind.turns[move * PLACES + at]), 1]),
    );
    await expectSameDistances(space, distances, (places) => space.entryOf(places));
  });

  test.each([
    { width: 3, cells: [1, 3, 4, 8] },
    { width: 4, cells: [1, 4, 10] },
    { width: 5, cells: [12, 24] },
  ])('on tiles $cells of a board $width wide', async ({ width, cells }) => {
    const space = new TileSpace(width, cells, 0);
    const apart = (a, b) => Math.abs((a % width) - (b % width)) + Math.abs(~~(a / width) - ~~(b / width));
    const distances = distancesFrom([0, ...cells], function* ([blank, ...tiles]) {
      for (let to = 0; to < width * width; to++) {
        if (apart(blank, to) === 1)
          yield [[to, ...tiles.map((at) => (at === to ? blank : at))], +tiles.includes(to)];
      }
    });
    await expectSameDistances(space, distances, ([blank, ...tiles]) => space.placings.entryOf(tiles, blank));
  });
});

test('a build reports its progress, and stops at a signal', async () => {
  const space = hanoiSpace(13);
  const stop = new AbortController();
  const onProgress = (fraction) => stop.abort(new Error(`stopped at ${fraction}`));
  await expect(
    buildDatabase(space, new Uint8Array(entriesOf(space)), { signal: stop.signal, onProgress }),
  ).rejects.toThrow(/stopped at (0|\d.*e-)/);
});

describe('the cache', () => {
  const space = hanoiSpace(6);
  const unbuildable = { ...space, moves: () => expect.unreachable('the database was built again') };

  async function load(space, cacheDir) {
    const warnings = [];
    const table = await loadDatabase(space, { cacheDir, onWarning: (message) => warnings.push(message) });
    expect(new Uint8Array(table)).toEqual(await tableOf(hanoiSpace(6)));
    return warnings.join('\n');
  }

  test('spares the second build', async () => {
    const folder = scratch();
    expect([await load(space, folder), await load(unbuildable, folder)]).toEqual(['', '']);
    expect(readdirSync(folder)).toEqual(['hanoi-6.v1.pdb']);
  });

  test.each([
    ['a flipped bit', (bytes) => bytes.with(1000, bytes[1000] ^ 1), 'damaged'],
    ['another version', (bytes) => bytes.with(12, 2), 'damaged'],
    ['a lost end', (bytes) => bytes.subarray(0, -1), 'cut short'],
  ])('mends a file with %s', async (_, damage, cause) => {
    const folder = scratch();
    const file = join(folder, 'hanoi-6.v1.pdb');
    await load(space, folder);
    writeFileSync(file, damage(readFileSync(file)));
    expect(await load(space, folder)).toContain(cause);
    expect(await load(unbuildable, folder)).toBe('');
  });

  test('only warns when it cannot be written', async () => {
    expect(await load(space, join(scratch({ file: '' }), 'file', 'cache'))).toContain('cannot keep');
    if (existsSync('/proc/self')) expect(await load(space, '/proc/x/cache')).toContain('cannot keep');
  });
});
