import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exalign, ROOT, scratch } from '../../helpers/cli.js';
import { slide, solvesCube, solvesHanoi } from '../../domains/reversible-puzzles.js';

async function withStats(args) {
  const folder = scratch();
  const file = join(folder, 'stats.json');
  const ran = await exalign([...args, '--stats', file], { env: { XDG_CACHE_HOME: folder } });
  const stats = ran.status === 2 ? undefined : JSON.parse(readFileSync(file, 'utf8'));
  return { ...ran, stats, moves: ran.stdout.split(/\s+/).filter(Boolean), folder };
}

const solve = (...args) => withStats(['solve', ...args]);

test('12 disks take 81 moves, and their database is kept', async () => {
  const { status, moves, stats, folder } = await solve('hanoi', '--disks', '12');
  expect([status, moves.length, stats.cost, stats.status]).toEqual([0, 81, 81, 'optimal']);
  expect(solvesHanoi(12, moves)).toBe(true);
  expect(readdirSync(join(folder, 'exalign'))).toEqual(['hanoi-10.v1.pdb']);
});

test.each([
  ["R U2 F' L D R R'", 5, ['--algorithm', 'pemm']],
  ['', 0, []],
])('the cube %j takes %i turns', async (scramble, turns, flags) => {
  const { status, moves } = await solve('rubik', scramble, ...flags);
  expect([status, moves.length]).toEqual([0, turns]);
  expect(solvesCube(`${scramble} ${moves.join(' ')}`)).toBe(true);
});

test.each([
  ['--algorithm', 'fbs'],
  ['--heuristic', 'databases'],
])('a hardest 3x3 board takes 31 moves with %s %s', async (...flags) => {
  const board = [8, 0, 6, 5, 4, 7, 2, 3, 1];
  const { moves, folder } = await solve('tiles', board.join(' '), ...flags);
  expect([moves.length, slide(board, moves.map(Number))]).toEqual([31, [0, 1, 2, 3, 4, 5, 6, 7, 8]]);
  expect(readdirSync(join(folder, 'exalign'))).not.toEqual([]);
});

test('the time limit ends the building of a database, and leaves no file', async () => {
  const { status, stats, folder } = await solve('hanoi', '--disks', '16', '--time-limit', '0.2s');
  expect([status, stats.status, stats.stoppedBy]).toEqual([3, 'bounded', 'time-limit']);
  expect(readdirSync(folder)).toEqual(['stats.json']);
});

test('frontier proves the score that astar proves, in fewer stored nodes', async () => {
  const flags = [join(ROOT, 'data/globins.fasta'), '--preset', 'paper', '--heuristic', 'pairs', '--prove'];
  const [frontier, astar] = [
    await withStats([...flags, '--algorithm', 'frontier']),
    await withStats([...flags, '--algorithm', 'astar']),
  ];
  expect([frontier.stats.status, frontier.stats.score]).toEqual(['optimal', astar.stats.score]);
  expect(frontier.stats.peakStored).toBeLessThan(astar.stats.peakStored);
});

test.each([
  ['solve rubik R U3', 'move 2 of the scramble, "U3", is not a face turn'],
  ['solve rubik R --edges 8', 'at most 7 edges'],
  ['solve rubik R --edges 7 --memory 512M', 'with 572M of pattern databases'],
  ['solve hanoi', "required option '--disks <n>'"],
  ['solve hanoi --disks 33', 'at most 32 disks'],
  ['solve hanoi --disks 9 --groups 5,3', 'the groups hold 8 disks, but there are 9'],
  ['solve hanoi --disks 16 --groups 16', 'at most 15 disks'],
  ['solve tiles 1 0 2 3 4 5 6 7 8 --cost sqrt --algorithm fbs', 'fbs needs costs that are whole numbers'],
  ['solve tiles 1 0 2 3 4 5 6 7 8 --cost sqrt --heuristic databases', 'need --cost unit'],
  ['solve dockyard --seed 1 --algorithm pemm', 'pemm needs a domain that can be searched backwards'],
  ['data/globins.fasta --algorithm fbs', 'fbs needs a domain that can be searched backwards'],
])('refuses %s', async (line, reason) => {
  const { status, stdout, stderr } = await exalign(line.split(' '), {
    cwd: ROOT,
    env: { XDG_CACHE_HOME: scratch() },
  });
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(reason)]);
});
