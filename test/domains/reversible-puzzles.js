// Small puzzles with small databases, and rules of play that share nothing with the domains.
import { buildDatabase, entriesOf } from '#exalign/domains/databases/build';
import { hanoiSpace } from '#exalign/domains/hanoi/space';
import { rubikSpaces } from '#exalign/domains/rubik/domain';
import { parseScramble } from '#exalign/domains/rubik/notation';
import { goalBoard } from '#exalign/domains/tiles/board';
import { tileSpaces } from '#exalign/domains/tiles/patterns';

const built = new Map();

export async function tableOf(space) {
  if (!built.has(space.name)) {
    const table = new Uint8Array(new SharedArrayBuffer(entriesOf(space)));
    await buildDatabase(space, table);
    built.set(space.name, table);
  }
  return built.get(space.name);
}

export async function databasesOf(spaces) {
  const databases = {};
  for (const space of spaces) databases[space.name] = (await tableOf(space)).buffer;
  return databases;
}

export const moduleOf = (path) => new URL(`../../dist/domains/${path}.js`, import.meta.url);

export async function hanoiSpec(groups) {
  const databases = await databasesOf([hanoiSpace(Math.max(...groups))]);
  return { module: moduleOf('hanoi/domain'), settings: { groups, databases } };
}

export async function rubikSpec(scramble, pieces = { corners: 4, edges: 4 }) {
  const databases = await databasesOf(rubikSpaces(pieces));
  return {
    module: moduleOf('rubik/domain'),
    settings: { scramble: parseScramble(scramble), ...pieces, databases },
  };
}

export async function tilesSpec(board, heuristic = 'databases') {
  if (heuristic === 'manhattan')
    return { module: moduleOf('tiles/domain'), settings: { board, cost: 'unit' } };
  const databases = await databasesOf([board, goalBoard(board.length)].flatMap(tileSpaces));
  return { module: moduleOf('tiles/database-domain'), settings: { board, cost: 'unit', databases } };
}

/** Slides the tiles in turn, or returns nothing if one is not next to the blank. */
export function slide(board, tiles) {
  const width = Math.sqrt(board.length);
  for (const tile of tiles) {
    const [from, to] = [board.indexOf(tile), board.indexOf(0)];
    if (Math.abs((from % width) - (to % width)) + Math.abs(~~(from / width) - ~~(to / width)) !== 1) return;
    board = board.with(from, 0).with(to, tile);
  }
  return board;
}

/** Plays moves such as `AD`, and tells whether they are legal and bring every disk to the last peg. */
export function solvesHanoi(disks, moves) {
  const pegs = { A: Array.from({ length: disks }, (_, i) => disks - i), B: [], C: [], D: [] };
  const isLegal = ([from, to]) =>
    pegs[from].at(-1) < (pegs[to].at(-1) ?? Infinity) && pegs[to].push(pegs[from].pop());
  return moves.every(isLegal) && pegs.D.length === disks;
}

/** The fewest moves for four pegs, by the recurrence of Frame and Stewart. */
export function frameStewart(disks) {
  const moves = [0];
  for (let n = 1; n <= disks; n++) {
    moves[n] = Math.min(...moves.map((aside, k) => 2 * aside + 2 ** (n - k) - 1));
  }
  return moves[disks];
}

const AXES = { R: [0, 1], L: [0, -1], U: [1, 1], D: [1, -1], F: [2, 1], B: [2, -1] };

/** Turns 54 stickers in space, and tells whether they all come home. */
export function solvesCube(turns) {
  const home = Object.values(AXES).flatMap(([axis, side]) =>
    Array.from({ length: 9 }, (_, i) => [(i % 3) - 1, Math.floor(i / 3) - 1].toSpliced(axis, 0, 2 * side)),
  );
  const stickers = structuredClone(home);
  for (const [face, suffix] of turns.split(' ').filter(Boolean)) {
    const [axis, side] = AXES[face];
    const [a, b] = [(axis + 1) % 3, (axis + 2) % 3];
    for (let quarter = { 2: 2, "'": 3 }[suffix] ?? 1; quarter > 0; quarter--) {
      for (const at of stickers) if (at[axis] * side > 0) [at[a], at[b]] = [side * at[b], -side * at[a]];
    }
  }
  return stickers.join() === home.join();
}

/** No two turns in a row are of one face. */
export function randomScramble(random, length) {
  let face = random(6);
  return Array.from(
    { length },
    () => 'UDRLFB'[(face = (face + 1 + random(5)) % 6)] + ['', '2', "'"][random(3)],
  ).join(' ');
}
