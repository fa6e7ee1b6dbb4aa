// npm run bench -- search [PART...]: the searches of Hatem, Burns and Ruml (2018) and of Yoshizumi et al. (2000).
// The default is table1 to table4 and partial. The rest take up to hours: table5, gal4, korf, disk and dockyard.
import { inScratchFolder, measureExalign, printTable } from './measure.js';
import { elongationFactors, familiesNamed } from './proof-families.js';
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
  peakStored: number;
  bytesWritten: number;
}

type Totals = Record<
  'expanded' | 'generated' | 'peakStored' | 'bytesWritten' | 'peakMiB' | 'cpuSeconds' | 'seconds',
  number
>;

/** Each contender is the flags after `--algorithm`. Ratios are to the first. */
interface Comparison {
  problems: (scratchFolder: string) => Problem[];
  contenders: string[];
  /** Whether to print a table for each problem, and not one of totals. */
  oneByOne?: boolean;
  /** No further problem is begun after this long. */
  seconds?: number;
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

const byPaper = (heuristic: string): string[] => ['--preset', 'paper', '--heuristic', heuristic, '--prove'];

function alignments(names: string[], heuristic = 'pairs'): Problem[] {
  return familiesNamed(names).map(({ name, file, optimum }) => ({
    name,
    args: ['align', file, ...byPaper(heuristic)],
    optimum,
  }));
}

/** Under the linear gap costs of Yoshizumi et al. */
function sevenFactors(folder: string): Problem[] {
  const { name, file } = elongationFactors(7, folder);
  return [{ name, args: ['align', file, ...byPaper('pairs'), '--gap-open', '0', '--end-gap-open', '0'] }];
}

const HOUR_SECONDS = 3600;
const IN_A_GIBIBYTE = ['pe2a', 'hbddd'].map(
  (algorithm) => `${algorithm} --memory 1G --threads 2 --time-limit 1h`,
);

const PARTS: Record<string, Comparison> = {
  table1: { problems: () => tiles([13, 18, 20]), contenders: ['astar', 'ida', 'aida', 'bfhs', 'hbddd'] },
  table2: {
    problems: () => tiles([13], 'sqrt'),
    contenders: ['astar', 'ida-cr', 'aida-cr', 'bfhs', 'pedal'],
  },
  table3: { problems: () => dockyards([4, 5], 7), contenders: ['astar', 'bfhs', 'pedal'] },
  table4: {
    problems: () => alignments(['2hsdA']),
    contenders: ['astar', 'iddp', 'pea', 'hbddd', 'pe2a'],
  },
  partial: { problems: sevenFactors, contenders: ['astar', 'pea --cutoff 0'] },
  table5: { problems: () => alignments(['2myr', 'arp', '2ack']), contenders: IN_A_GIBIBYTE, oneByOne: true },
  gal4: { problems: () => alignments(['gal4'], 'one-triple'), contenders: IN_A_GIBIBYTE },
  korf: { problems: () => tiles(range(100)), contenders: ['hbddd --memory 1G'] },
  disk: {
    problems: () => tiles([1, 4, 98]),
    contenders: ['astar', 'hbddd --memory 256M --threads 2'],
    oneByOne: true,
  },
  dockyard: {
    problems: () => dockyards(range(50), 8),
    contenders: ['pedal', 'bfhs'],
    oneByOne: true,
    seconds: HOUR_SECONDS,
  },
};

/**
 * Every contender must reach the published optimum, or else the one that the first contender proved. One that
 * runs out of time or memory is marked, and its counts are those up to then.
 */
async function totalsOf(problems: Problem[], contender: string): Promise<Totals & { label: string }> {
  const totals = {
    expanded: 0,
    generated: 0,
    peakStored: 0,
    bytesWritten: 0,
    peakMiB: 0,
    cpuSeconds: 0,
    seconds: 0,
  };
  let label = contender;
  for (const problem of problems) {
    const flags = ['--algorithm', ...contender.split(' ')];
    const { stats, stderr, ...usage } = await measureExalign<Stats>([...problem.args, ...flags]);
    if (!stats) throw new Error(`${contender} failed on ${problem.name}. ${stderr}`);
    const found = stats.cost ?? stats.score;
    if (stats.status !== 'optimal') {
      label = `${contender} (unfinished)`;
    } else if (found !== (problem.optimum ??= found)) {
      throw new Error(`${contender} gives ${found} on ${problem.name}, not ${problem.optimum}.`);
    }
    for (const count of ['expanded', 'generated', 'bytesWritten'] as const) totals[count] += stats[count];
    for (const time of ['cpuSeconds', 'seconds'] as const) totals[time] += usage[time];
    totals.peakStored = Math.max(totals.peakStored, stats.peakStored);
    totals.peakMiB = Math.max(totals.peakMiB, usage.peakMiB);
  }
  return { ...totals, label };
}

async function compare(part: string, problems: Problem[], contenders: string[]): Promise<void> {
  const rows = [
    [
      'Algorithm',
      'Expanded',
      'Generated',
      'Peak stored',
      'MiB written',
      'Peak MiB',
      'CPU s',
      'Seconds',
      'Time ratio',
    ],
  ];
  let firstSeconds: number | undefined;
  for (const contender of contenders) {
    const { label, seconds, cpuSeconds, ...totals } = await totalsOf(problems, contender);
    const counts = [
      totals.expanded,
      totals.generated,
      totals.peakStored,
      totals.bytesWritten / 2 ** 20,
      totals.peakMiB,
    ];
    const times = [
      cpuSeconds.toFixed(1),
      seconds.toFixed(1),
      (seconds / (firstSeconds ??= seconds)).toFixed(2),
    ];
    rows.push([label, ...counts.map((count) => Math.round(count).toLocaleString('en')), ...times]);
  }
  const names =
    problems.length > 5 ? `${problems.length} instances` : problems.map(({ name }) => name).join(', ');
  console.log(`\n${part}: ${names}\n`);
  printTable(rows);
}

async function runPart(part: string, folder: string): Promise<void> {
  const { problems, contenders, oneByOne, seconds = Infinity } = PARTS[part];
  const endAt = performance.now() + 1000 * seconds;
  const groups = oneByOne ? problems(folder).map((problem) => [problem]) : [problems(folder)];
  for (const group of groups) if (performance.now() < endAt) await compare(part, group, contenders);
}

export async function run(args: string[]): Promise<void> {
  const known = Object.keys(PARTS);
  const parts = args.length > 0 ? args : known.slice(0, known.indexOf('table5'));
  const unknown = parts.find((part) => !known.includes(part));
  if (unknown) throw new Error(`Choose from ${known.join(', ')}, not "${unknown}".`);
  for (const part of parts) await inScratchFolder((folder) => runPart(part, folder));
}
