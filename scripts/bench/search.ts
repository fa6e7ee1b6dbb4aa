// npm run bench -- search [PART...]: the bucket engine beside the algorithms that its paper compares it with.
// The parts are table1 to table4, which are the default, and korf, disk and dockyard, which take much longer.
import { measureExalign, printTable } from './measure.js';
import { familiesNamed } from './proof-families.js';
import { korfInstances } from './korf.js';

interface Problem {
  name: string;
  args: string[];
  /** The published cost or score, if there is one. */
  optimum?: number;
}

interface Stats {
  status: string;
  cost?: number;
  score?: number;
  expanded: number;
  generated: number;
  bytesWritten: number;
}

type Totals = Record<'expanded' | 'generated' | 'bytesWritten' | 'seconds' | 'peakMiB', number>;

/** Each contender is the flags after `--algorithm`. Ratios are to the first. */
interface Comparison {
  problems: () => Problem[];
  contenders: string[];
  /** Whether to print a table for each problem, and not one of totals. */
  oneByOne?: boolean;
}

const range = (last: number): number[] => Array.from({ length: last }, (_, index) => index + 1);

function tiles(ids: number[], cost: 'unit' | 'sqrt' = 'unit'): Problem[] {
  return korfInstances(ids).map(({ id, board, moves }) => ({
    name: `Korf ${id}`,
    args: ['solve', 'tiles', board, '--cost', cost],
    optimum: cost === 'unit' ? moves : undefined,
  }));
}

function dockyards(seeds: number[], containers: number): Problem[] {
  return seeds.map((seed) => ({
    name: `seed ${seed}`,
    args: ['solve', 'dockyard', '--seed', String(seed), '--containers', String(containers)],
  }));
}

function alignments(names: string[]): Problem[] {
  return familiesNamed(names).map(({ name, file, optimum }) => ({
    name,
    args: ['align', file, '--preset', 'paper', '--heuristic', 'pairs', '--prove'],
    optimum,
  }));
}

const PARTS: Record<string, Comparison> = {
  table1: { problems: () => tiles([13, 18, 20]), contenders: ['astar', 'ida', 'bfhs', 'hbddd'] },
  table2: { problems: () => tiles([13], 'sqrt'), contenders: ['astar', 'ida-cr', 'bfhs', 'pedal'] },
  table3: { problems: () => dockyards([4, 5], 7), contenders: ['astar', 'bfhs', 'pedal'] },
  table4: {
    problems: () => alignments(['2hsdA']),
    contenders: ['astar', 'iddp', 'pea', 'hbddd', 'pe2a'],
  },
  korf: { problems: () => tiles(range(100)), contenders: ['hbddd --memory 1G'] },
  disk: {
    problems: () => tiles([1, 4, 98]),
    contenders: ['astar', 'hbddd --memory 256M --threads 2'],
    oneByOne: true,
  },
  dockyard: { problems: () => dockyards(range(50), 6), contenders: ['astar', 'pedal'] },
};

/** Every contender must reach the published optimum, or else the one that the first contender proved. */
async function totalsOf(problems: Problem[], contender: string): Promise<Totals> {
  const totals = { expanded: 0, generated: 0, bytesWritten: 0, seconds: 0, peakMiB: 0 };
  for (const problem of problems) {
    const flags = ['--algorithm', ...contender.split(' ')];
    const { stats, stderr, seconds, peakMiB } = await measureExalign<Stats>([...problem.args, ...flags]);
    if (stats?.status !== 'optimal') throw new Error(`${contender} did not solve ${problem.name}. ${stderr}`);
    const found = stats.cost ?? stats.score;
    if (found !== (problem.optimum ??= found)) {
      throw new Error(`${contender} gives ${found} on ${problem.name}, not ${problem.optimum}.`);
    }
    for (const count of ['expanded', 'generated', 'bytesWritten'] as const) totals[count] += stats[count];
    totals.seconds += seconds;
    totals.peakMiB = Math.max(totals.peakMiB, peakMiB);
  }
  return totals;
}

async function compare(part: string, problems: Problem[], contenders: string[]): Promise<void> {
  const rows = [['Algorithm', 'Expanded', 'Generated', 'MiB written', 'Peak MiB', 'Seconds', 'Time ratio']];
  let firstSeconds: number | undefined;
  for (const contender of contenders) {
    const { expanded, generated, bytesWritten, peakMiB, seconds } = await totalsOf(problems, contender);
    const counts = [expanded, generated, bytesWritten / 2 ** 20, peakMiB];
    const times = [seconds.toFixed(1), (seconds / (firstSeconds ??= seconds)).toFixed(2)];
    rows.push([contender, ...counts.map((count) => Math.round(count).toLocaleString('en')), ...times]);
  }
  const names =
    problems.length > 5 ? `${problems.length} instances` : problems.map(({ name }) => name).join(', ');
  console.log(`\n${part}: ${names}\n`);
  printTable(rows);
}

export async function run(args: string[]): Promise<void> {
  const known = Object.keys(PARTS);
  const parts = args.length > 0 ? args : known.filter((part) => part.startsWith('table'));
  const unknown = parts.find((part) => !known.includes(part));
  if (unknown) throw new Error(`Choose from ${known.join(', ')}, not "${unknown}".`);
  for (const part of parts) {
    const { problems, contenders, oneByOne } = PARTS[part];
    const groups = oneByOne ? problems().map((problem) => [problem]) : [problems()];
    for (const group of groups) await compare(part, group, contenders);
  }
}
