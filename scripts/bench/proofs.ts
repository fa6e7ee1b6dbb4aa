// npm run bench -- proofs [FAMILY|FILE]... [--eftu COUNT]... [--options=FLAGS] [--peer 'COMMAND {}']...
//                  [--no-baseline] [--limit SECONDS]
// Times proofs beside the baseline and any peers. All of Reference 1 is also proven by one batch.
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import {
  batchCommand,
  inScratchFolder,
  measure,
  measureExalign,
  type Measurement,
  measureSuccess,
  printTable,
  SHARED,
} from './measure.js';
import {
  elongationFactors,
  familiesNamed,
  type Family,
  type ProofStats,
  splitFlags,
} from './proof-families.js';

const BASELINE = join(SHARED, 'baseline/run');
const PAPER = '--preset paper';
const LINEAR_GAPS = `${PAPER} --gap-open 0 --end-gap-open 0`;
const LINEAR_BASELINE = [join(SHARED, 'baseline/dayhoff-1978.txt'), '0', '8', '0', '8'];

interface Rival {
  name: string;
  command(file: string): string[];
}

/** The file's name reaches the shell as an argument, so it stays text. */
function peer(template: string, index: number): Rival {
  return {
    name: `peer ${index + 1}`,
    command: (file) => ['sh', '-c', template.replaceAll('{}', '"$1"'), 'sh', file],
  };
}

const timeOf = ({ exitCode, seconds }: Measurement): string =>
  (exitCode === 0 ? '' : '>') + seconds.toFixed(2);

function cellsOf([ours, ...rivals]: readonly Measurement[]): string[] {
  const ratio = ({ exitCode, seconds }: Measurement): string =>
    (exitCode === 0 ? '' : '>') + (seconds / ours.seconds).toFixed(1);
  const usage = (run: Measurement): string[] => [timeOf(run), run.peakMiB.toFixed(0)];
  return [...usage(ours), ...rivals.flatMap((rival) => [...usage(rival), ratio(rival)])];
}

function totalOf(runs: readonly Measurement[]): Measurement {
  return runs.reduce((total, run) => ({
    ...total,
    exitCode: total.exitCode || run.exitCode,
    seconds: total.seconds + run.seconds,
    peakMiB: Math.max(total.peakMiB, run.peakMiB),
  }));
}

async function compare(
  families: Family[],
  flags: string,
  rivals: Rival[],
  limitSeconds: number,
  batch?: string[],
): Promise<void> {
  const header = [
    'family',
    'score',
    's',
    'MiB',
    ...rivals.flatMap(({ name }) => [`${name} s`, 'MiB', 'ratio']),
  ];
  const rows = [header];
  const measured: Measurement[][] = [];
  for (const { name, file, optimum } of families) {
    const ours = await measureExalign<ProofStats>(
      [file, '--prove', '--threads', '2', ...splitFlags(flags)],
      limitSeconds,
    );
    const runs: Measurement[] = [ours];
    for (const rival of rivals) runs.push(await measure(rival.command(file), limitSeconds));
    const baselineScore = /RESULT score=(\S+) proven=1/.exec(runs[1]?.stderr ?? '')?.[1];
    const expected = [flags === PAPER ? optimum : undefined, baselineScore].filter(
      (score) => score !== undefined,
    );
    const isRight =
      ours.stats?.status === 'optimal' && expected.every((score) => Number(score) === ours.stats?.score);
    if (!isRight) process.exitCode = 1;
    measured.push(runs);
    rows.push([name, `${ours.stats?.score}${isRight ? '' : ' FAILED'}`, ...cellsOf(runs)]);
    console.error(rows.at(-1).join('\t'));
  }
  const totals = measured[0].map((_, column) => totalOf(measured.map((runs) => runs[column])));
  rows.push([`all ${families.length}`, '', ...cellsOf(totals)]);
  if (batch) rows.push(['one batch', '', ...cellsOf([await measureSuccess(batch), ...totals.slice(1)])]);
  printTable(rows);
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      eftu: { type: 'string', multiple: true },
      options: { type: 'string' },
      peer: { type: 'string', multiple: true, default: [] },
      'no-baseline': { type: 'boolean' },
      limit: { type: 'string', default: '0' },
    },
  });
  const rivals = values.peer.map(peer);
  // Other options may mean another scoring than the baseline's.
  if (!values['no-baseline'] && values.options === undefined) {
    rivals.unshift({
      name: 'baseline',
      command: (file) => [BASELINE, file, ...(values.eftu ? LINEAR_BASELINE : [])],
    });
    // Its first run compiles it.
    await measure([BASELINE, familiesNamed([])[0].file]);
  }
  await inScratchFolder((folder) => {
    const families =
      values.eftu?.map((count) => elongationFactors(Number(count), folder)) ?? familiesNamed(positionals);
    const flags = values.options ?? (values.eftu ? LINEAR_GAPS : PAPER);
    const isWhole = !values.eftu && positionals.length === 0;
    const batch = [...batchCommand(dirname(families[0].file), folder, '2'), '--prove', ...splitFlags(flags)];
    return compare(families, flags, rivals, Number(values.limit), isWhole ? batch : undefined);
  });
}
