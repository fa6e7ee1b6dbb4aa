// npm run bench -- frontier [PART ...]: the frontier and two-way searches in the table of docs/engine.md.
// `korf-cube` takes about an hour and 50 GiB of disk, and runs only when named.
// It fails on a wrong optimum.
import { join } from 'node:path';
import { faceOf, MOVES } from '#exalign/domains/rubik/cube';
import { nameOfMove } from '#exalign/domains/rubik/notation';
import { fixedRandom } from '#exalign/random';
import type { SearchResult } from '#exalign/search/options';
import { type Instance, korfInstances } from './korf.js';
import { inScratchFolder, measureExalign, printTable, SHARED } from './measure.js';

type Stats = Partial<SearchResult> & { cost?: number; score?: number };

interface Figures {
  optimum: number;
  /** Without the recovery of the path. */
  forCost: number;
  expanded: number;
  peakStored: number;
  writtenMiB: number;
  peakMiB: number;
  cpuSeconds: number;
  peakImbalance?: number;
}

const HEADER = [
  'Optimum',
  'Expanded for the cost',
  'In all',
  'Peak stored',
  'MiB written',
  'Peak MiB',
  'CPU s',
];
const CUBES = 10;
const SCRAMBLE_TURNS = 14;

const cellsOf = ({
  optimum,
  forCost,
  expanded,
  peakStored,
  writtenMiB,
  peakMiB,
  cpuSeconds,
}: Figures): string[] =>
  [optimum, forCost, expanded, peakStored, writtenMiB, peakMiB, cpuSeconds].map((figure) =>
    Math.round(figure).toLocaleString('en'),
  );

async function solve(args: string[], known?: number): Promise<Figures> {
  const threads = args.includes('--threads') ? [] : ['--threads', '1'];
  const { stats, stderr, peakMiB, cpuSeconds } = await measureExalign<Stats>([...args, ...threads]);
  if (stats?.status !== 'optimal') throw new Error(`exalign ${args.join(' ')} did not finish: ${stderr}`);
  const { cost, score, layers, expanded = 0, peakStored = 0, bytesWritten = 0, peakImbalance } = stats;
  const optimum = (cost ?? score)!;
  if (optimum !== (known ?? optimum))
    throw new Error(`exalign ${args.join(' ')} gave ${optimum}, not ${known}`);
  const forCost = layers?.reduce((sum, layer) => sum + layer.expanded, 0) ?? expanded;
  return {
    optimum,
    forCost,
    expanded,
    peakStored,
    writtenMiB: bytesWritten / 2 ** 20,
    peakMiB,
    cpuSeconds,
    peakImbalance,
  };
}

/** Sums the work of several runs, and takes the greatest of their peaks. */
function totalOf(runs: readonly Figures[]): Figures {
  const all = (name: keyof Figures): number[] => runs.map((figures) => figures[name]!);
  const sum = (name: keyof Figures): number => all(name).reduce((sum, figure) => sum + figure);
  return {
    optimum: sum('optimum'),
    forCost: sum('forCost'),
    expanded: sum('expanded'),
    peakStored: Math.max(...all('peakStored')),
    writtenMiB: sum('writtenMiB'),
    peakMiB: Math.max(...all('peakMiB')),
    cpuSeconds: sum('cpuSeconds'),
  };
}

async function hanoi(): Promise<string[][]> {
  const rows = [['Groups', 'Algorithm', ...HEADER]];
  for (const groups of ['12,3', '10,5']) {
    for (const algorithm of ['frontier', 'fbs']) {
      const figures = await solve(
        ['solve', 'hanoi', '--disks', '15', '--groups', groups, '--algorithm', algorithm],
        129,
      );
      rows.push([groups, algorithm, ...cellsOf(figures)]);
    }
  }
  return rows;
}

const ON_PAIRS = ['--preset', 'paper', '--heuristic', 'pairs', '--prove', '--threads', '2'];

async function besideAstar(args: string[], score: number): Promise<string[][]> {
  const rows = [['Algorithm', 'Score', ...HEADER.slice(2), 'Fullest interval / mean']];
  for (const algorithm of ['astar', 'frontier']) {
    const figures = await solve([...args, '--algorithm', algorithm], score);
    rows.push([algorithm, ...cellsOf(figures).toSpliced(1, 1), figures.peakImbalance?.toFixed(3) ?? '']);
  }
  return rows;
}

const affine = (): Promise<string[][]> =>
  besideAstar([join(SHARED, 'data/ref1/in/1sbp'), ...ON_PAIRS, '--threads', '4'], -3307);

const ON_LINEAR_GAPS = [...ON_PAIRS, '--gap-open', '0', '--end-gap-open', '0'];

/** Certifying the optimum leaves no path to recover, so the counts are those of the paper's search alone. */
function linear(): Promise<string[][]> {
  return inScratchFolder(async (folder) => {
    const best = join(folder, 'best.fasta');
    const { optimum } = await solve([join(SHARED, 'data/ref1/in/1aboA'), ...ON_LINEAR_GAPS, '-o', best]);
    return besideAstar(['score', best, '--certify', ...ON_LINEAR_GAPS], optimum);
  });
}

/** Here the upper bound is the first alignment's, and the path must be recovered. */
const linearFromScratch = (): Promise<string[][]> =>
  besideAstar([join(SHARED, 'data/ref1/in/1aboA'), ...ON_LINEAR_GAPS], -659);

const solveBoard = ({ board, moves }: Instance, algorithm: string): Promise<Figures> =>
  solve(['solve', 'tiles', board, '--algorithm', algorithm, '--memory', '4G'], moves);

async function korf100(): Promise<string[][]> {
  const boards = korfInstances(Array.from({ length: 100 }, (_, index) => index + 1));
  const runs: Figures[] = [];
  for (const board of boards) runs.push(await solveBoard(board, 'fbs'));
  return [
    ['Boards', 'Algorithm', ...HEADER],
    ['all 100', 'fbs', ...cellsOf(totalOf(runs))],
    ['number 100', 'fbs', ...cellsOf(runs[99])],
    ['number 100', 'frontier', ...cellsOf(await solveBoard(boards[99], 'frontier'))],
  ];
}

async function puzzle24(): Promise<string[][]> {
  const [board] = korfInstances([40], 'korf-felner-50.tsv');
  return [
    ['Board', 'Algorithm', ...HEADER],
    ['number 40', 'fbs', ...cellsOf(await solveBoard(board, 'fbs'))],
  ];
}

/** No turn is on the axis of the one before, so none cancel or merge. */
function scrambles(): string[] {
  const random = fixedRandom();
  return Array.from({ length: CUBES }, () => {
    const moves: number[] = [];
    while (moves.length < SCRAMBLE_TURNS) {
      const move = Math.floor(MOVES * random());
      if (moves.length === 0 || faceOf(move) >> 1 !== faceOf(moves[moves.length - 1]) >> 1) moves.push(move);
    }
    return moves.map(nameOfMove).join(' ');
  });
}

const solveCube = (scramble: string, algorithm: string, known?: number): Promise<Figures> =>
  solve(['solve', 'rubik', scramble, '--algorithm', algorithm, '--memory', '2G'], known);

async function cubes(): Promise<string[][]> {
  const [byIda, byPemm]: Figures[][] = [[], []];
  for (const scramble of scrambles()) {
    byIda.push(await solveCube(scramble, 'ida'));
    byPemm.push(await solveCube(scramble, 'pemm', byIda[byIda.length - 1].optimum));
  }
  // Turns that cancel hide the length of the scramble, which otherwise bounds the search.
  const unbounded = await solveCube(`${scrambles()[0]}${" U U'".repeat(3)}`, 'pemm', byIda[0].optimum);
  return [
    ['Cubes', 'Algorithm', ...HEADER],
    ['all ten', 'ida', ...cellsOf(totalOf(byIda))],
    ['all ten', 'pemm', ...cellsOf(totalOf(byPemm))],
    ['the first', 'pemm', ...cellsOf(byPemm[0])],
    ['the first, length unknown', 'pemm', ...cellsOf(unbounded)],
  ];
}

async function korfCube(): Promise<string[][]> {
  const [{ board: scramble, moves }] = korfInstances([1], 'korf-rubik-10.tsv');
  return [
    ['Cube', 'Algorithm', ...HEADER],
    ["Korf's first", 'pemm', ...cellsOf(await solveCube(scramble, 'pemm', moves))],
  ];
}

const USUAL_PARTS = {
  hanoi,
  linear,
  'linear-from-scratch': linearFromScratch,
  affine,
  korf100,
  puzzle24,
  cubes,
};
const PARTS: Record<string, () => Promise<string[][]>> = { ...USUAL_PARTS, 'korf-cube': korfCube };

export async function run(args: string[]): Promise<void> {
  const unknown = args.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown)
    throw new Error(`No part is named "${unknown}". Choose from: ${Object.keys(PARTS).join(', ')}.`);
  for (const name of args.length > 0 ? args : Object.keys(USUAL_PARTS)) {
    console.log(`\n${name}\n`);
    printTable(await PARTS[name]());
  }
}
