// npm run bench -- cluster [time|tasks] [KORF_ID]
// time: two one-thread workers beside two local threads. tasks: the counts behind the docs' estimate.
import { takeCensus } from './cluster/census.js';
import { type Rig, withRig } from './cluster/rig.js';
import { korfInstances } from './korf.js';
import { measureExalign, printTable } from './measure.js';

const DEFAULT_INSTANCE = '17';

interface Stats {
  cost: number;
  expanded: number;
  bytesWritten: number;
}

async function compareTimes({ url, workDir }: Rig, board: string): Promise<void> {
  const setups = {
    'two local threads': ['--threads', '2'],
    'two workers': ['--queue', url, '--work-dir', workDir],
  };
  const rows = [];
  let localSeconds: number | undefined;
  for (const [name, options] of Object.entries(setups)) {
    const { seconds, stats, stderr } = await measureExalign<Stats>(['solve', 'tiles', board, ...options]);
    if (!stats) throw new Error(stderr);
    localSeconds ??= seconds;
    const written = (stats.bytesWritten / 2 ** 20).toFixed(0);
    rows.push([
      name,
      stats.cost,
      stats.expanded,
      written,
      seconds.toFixed(1),
      (seconds / localSeconds).toFixed(2),
    ]);
  }
  printTable([['Run', 'Cost', 'Expanded', 'MiB written', 'Seconds', 'Ratio'], ...rows]);
}

export async function run([part = 'time', id = DEFAULT_INSTANCE]: string[]): Promise<void> {
  if (part !== 'time' && part !== 'tasks') throw new Error(`Choose time or tasks, not "${part}".`);
  const [{ board }] = korfInstances([Number(id)]);
  await withRig((rig) => (part === 'time' ? compareTimes : takeCensus)(rig, board));
}
