import { describe, expect, test } from 'vitest';
import { nameOfMove, parseScramble } from '#exalign/domains/rubik/notation';
import { loadDomain, startOf } from '#exalign/search/load-domain';
import { Expansion } from '#exalign/search/nodes/expansion';
import { search } from '#exalign/search/search';
import { seededRandom } from '../search/graphs.js';
import {
  frameStewart,
  hanoiSpec,
  randomScramble,
  rubikSpec,
  solvesCube,
  tilesSpec,
} from './reversible-puzzles.js';

function successorsOf(domain, state, previous = -1) {
  const expansion = new Expansion(domain);
  expansion.expand(state, 0, 0, previous, 0, Infinity);
  return Array.from({ length: expansion.count }, (_, i) => ({
    state: expansion.stateOf(i),
    h: expansion.fs[i] - expansion.gs[i],
    move: expansion.moves[i],
  }));
}

test.each([
  ['Hanoi', () => hanoiSpec([3, 4])],
  ['Hanoi in two words', () => hanoiSpec([6, 7, 7])],
  ['a board with Manhattan distances', () => tilesSpec([8, 6, 7, 2, 5, 4, 3, 0, 1], 'manhattan')],
  ['a 3x3 board with databases', () => tilesSpec([8, 6, 7, 2, 5, 4, 3, 0, 1])],
  ['a 4x4 board with databases', () => tilesSpec([14, 13, 15, 7, 11, 12, 9, 5, 6, 0, 2, 1, 4, 8, 10, 3])],
  ['the cube', () => rubikSpec("R U2 F' L D B2 R' U F2 D' L2 B")],
])('%s keeps the contract of a reversible domain', async (_, makeSpec) => {
  const forward = await loadDomain(await makeSpec());
  const random = seededRandom(1);
  for (const domain of [forward, forward.reverse()]) {
    const goal = startOf(domain.reverse()).state;
    expect([domain.isGoal(goal), domain.heuristic(goal)]).toEqual([true, 0]);
    let node = startOf(domain);
    for (let step = 0; step < 300; step++) {
      const successors = successorsOf(domain, node.state);
      const next = successors[random(successors.length)];
      const back = successorsOf(domain, next.state).find(
        ({ move }) => move === domain.oppositeMove(next.move),
      );
      const undone = next.state.slice();
      domain.undo(undone, next.move);
      expect([back.state, undone, back.h]).toEqual([node.state, node.state, node.h]);
      expect(domain.heuristic(next.state)).toBe(next.h);
      expect(Math.abs(next.h - node.h)).toBeLessThanOrEqual(1);
      node = next;
    }
  }
});

test.each([[[1]], [[2, 1]], [[3, 3, 2]], [[7, 2]]])(
  'Hanoi in groups %j has the known optimum',
  async (groups) => {
    const { solution } = await search(await hanoiSpec(groups), { algorithm: 'astar' });
    expect(solution.cost).toBe(frameStewart(groups.reduce((sum, size) => sum + size)));
  },
);

describe('the cube', () => {
  test('has 18, 243 and 3,240 positions at one, two and three turns', async () => {
    const domain = await loadDomain(await rubikSpec(''));
    let level = [startOf(domain)];
    for (const positions of [18, 243, 3240]) {
      level = level.flatMap(({ state, move }) => successorsOf(domain, state, move));
      expect([level.length, new Set(level.map(({ state }) => state.join())).size]).toEqual([
        positions,
        positions,
      ]);
    }
  });

  test('is solved by the moves found', async () => {
    const random = seededRandom(2);
    for (let length = 1; length <= 7; length++) {
      const scramble = randomScramble(random, length);
      const { solution } = await search(await rubikSpec(scramble), { algorithm: 'astar' });
      expect(solvesCube(scramble)).toBe(false);
      expect(solvesCube(`${scramble} ${solution.moves.map(nameOfMove).join(' ')}`)).toBe(true);
    }
  });

  test.each(["R U' F2", "RU'F2", " R,\tU’\r\nF2' ", '\uFEFFR U′ F2'])('reads the scramble %j', (text) => {
    expect(parseScramble(text).map(nameOfMove)).toEqual(['R', "U'", 'F2']);
  });

  test.each(['X', 'r', 'R3', 'Rw', "R''", 'M2', '2R'])('refuses the move %s', (move) => {
    expect(() => parseScramble(`U ${move} F`)).toThrow(
      `move 2 of the scramble, "${move}", is not a face turn`,
    );
  });
});
