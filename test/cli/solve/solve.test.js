import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exalign, scratch } from '../../helpers/cli.js';
import { expectTilesSolved, isDelivered, KORF_12, yardActions, yardStart } from '../../domains/puzzles.js';

const HARD_BOARD = '15 2 12 11 14 13 9 5 1 3 8 7 0 10 6 4';

test('solve tiles prints moves that replay, and its statistics', async () => {
  const file = join(scratch(), 'stats.json');
  const { status, stdout, stderr } = await exalign(['solve', 'tiles', KORF_12.join(' '), '--stats', file]);
  const moves = stdout.trim().split(' ');
  expect(status).toBe(0);
  expectTilesSolved(KORF_12, moves);
  expect(stderr).toContain('45 moves, cost 45: proven optimal');
  const stats = JSON.parse(readFileSync(file, 'utf8'));
  expect(stats).toMatchObject({
    status: 'optimal',
    cost: 45,
    bound: 45,
    moves,
    bytesWritten: 0,
    resumed: false,
  });
});

test('solve dockyard prints actions that replay at the printed cost, from a seed or its file', async () => {
  const seeded = ['solve', 'dockyard', '--seed', '2', '--containers', '4'];
  const { stdout: text } = await exalign([...seeded, '--print-instance']);
  const [fromSeed, fromFile] = await Promise.all([
    exalign(seeded),
    exalign(['solve', 'dockyard', '-'], { input: `\ufeff${text}` }),
  ]);
  expect(fromFile).toEqual(fromSeed);

  const yard = JSON.parse(text);
  let [state, cost] = [yardStart(yard), 0];
  for (const name of fromSeed.stdout.trim().split('\n')) {
    const action = yardActions(yard, state).get(name);
    [state, cost] = [action.state, cost + action.cost];
  }
  expect(isDelivered(yard, state)).toBe(true);
  expect(Number(/cost ([\d.]+): proven optimal/.exec(fromSeed.stderr)[1])).toBeCloseTo(cost, 7);
});

test.each([
  ['time-limit', ['--time-limit', '0.3s']],
  ['memory', ['--algorithm', 'astar', '--memory', '120M']],
])(
  'a search that is stopped by its %s gives a bound, exit code 3 and no leftovers',
  async (stoppedBy, flags) => {
    const env = { TMPDIR: scratch() };
    const { status, stdout } = await exalign(['solve', 'tiles', HARD_BOARD, '--stats', '-', ...flags], {
      env,
    });
    const stats = JSON.parse(stdout);
    expect([status, stats.status, stats.stoppedBy, stats.moves]).toEqual([3, 'bounded', stoppedBy, null]);
    expect(stats.bound).toBeLessThanOrEqual(65);
    expect(readdirSync(env.TMPDIR)).toEqual([]);
  },
);

test.each([
  [['tiles', '0 2 1 3 4 5 6 7 8'], 'unsolvable'],
  [['tiles', '0 1 2 3'], 'but this has 4'],
  [['tiles', '0 1 2 3 4 5 6 7 7'], 'tile 7 is repeated, and 8 is missing'],
  [['tiles', '0 1 2 3 4 5 6 7 9'], 'there is no tile 9'],
  [['tiles', '0 1 2 3 4 5 6 7 x'], '"x" is not a tile'],
  [['tiles', HARD_BOARD, '--memory', '40M'], 'needs at least 120M'],
  [['tiles', HARD_BOARD, '--algorithm', 'iddp'], 'without cycles'],
  [['dockyard'], 'give an instance file, or --seed'],
  [['dockyard', '-'], 'containers[0].to must be a location from 0 to 0, not 1'],
])('solve %j is refused with the reason', async (args, reason) => {
  const input = JSON.stringify({ locations: [[0, 0]], robot: 0, containers: [{ from: 0, to: 1 }] });
  const { status, stdout, stderr } = await exalign(['solve', ...args], { input });
  expect([status, stdout, stderr.split('\n').length]).toEqual([2, '', 2]);
  expect(stderr).toContain(reason);
});
