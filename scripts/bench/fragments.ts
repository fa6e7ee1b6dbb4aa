// npm run bench -- fragments [--reads N] [--only exalign,MAFFT]: `exalign add` beside `mafft --addfragments`.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { formatAlignment, parseAlignment, readAlignment, type Sequence } from '#exalign/index';
import { layoutOfRows } from '#exalign/msa/layout';
import { fixedRandom } from '#exalign/random';
import { EXALIGN, inScratchFolder, measure, printTable, SHARED } from './measure.js';

/** Rfam's seeds of ribosomal RNA, of which half are the alignment and the other half give the fragments. */
const FAMILIES = {
  'bacterial 16S': 'RF00177',
  'archaeal 16S': 'RF01959',
  'bacterial 23S': 'RF02541',
  'eukaryotic 28S': 'RF02543',
};
const GIVEN_ROWS = 20;
const FRAGMENT_LETTERS = 250;
const FRAGMENTS = 100;

type Command = (added: string, given: string) => string[];

const mafft =
  (...options: string[]): Command =>
  (added, given) => [
    'mafft',
    '--quiet',
    '--anysymbol',
    '--thread',
    '2',
    ...options,
    '--addfragments',
    added,
    given,
  ];

const COMMANDS: Record<string, Command> = {
  exalign: (added, given) => [process.execPath, EXALIGN, 'add', added, '--to', given, '--threads', '2'],
  MAFFT: mafft(),
  'MAFFT --6merpair': mafft('--6merpair'),
};

/** The rows of the reference for random pieces of its sequences. */
function fragmentsOf(rows: readonly Sequence[], count: number): Sequence[] {
  const random = fixedRandom();
  const { width, columns } = layoutOfRows(rows.map(({ letters }) => letters));
  return Array.from({ length: count }, (_, n) => {
    const own = columns[n % rows.length];
    const start = Math.floor(random() * (own.length - FRAGMENT_LETTERS));
    const [from, to] = [own[start], own[start + FRAGMENT_LETTERS - 1] + 1];
    return {
      name: `fragment${n}`,
      letters: rows[n % rows.length].letters.slice(from, to).padStart(to, '-').padEnd(width, '-'),
    };
  });
}

/** Of the reference's pairs of a fragment's letter and a given row's, the share that the result has. */
function sharePlaced(reference: readonly Sequence[], result: readonly Sequence[]): number {
  const [truth, found] = [reference, result].map((rows) => layoutOfRows(rows.map(({ letters }) => letters)));
  const depths = new Int32Array(truth.width);
  const moved = new Int32Array(truth.width);
  for (let row = 0; row < GIVEN_ROWS; row++) {
    truth.columns[row].forEach((column, x) => (depths[column]++, (moved[column] = found.columns[row][x])));
  }
  let [right, all] = [0, 0];
  for (let row = GIVEN_ROWS; row < reference.length; row++) {
    truth.columns[row].forEach((column, x) => {
      all += depths[column];
      if (found.columns[row][x] === moved[column]) right += depths[column];
    });
  }
  return right / all;
}

async function trial(family: string, count: number, command: Command): Promise<string> {
  const rows = await readAlignment(join(SHARED, 'data/training/rfam/ref', family));
  const given = rows.filter((_, i) => i % 2 === 0).slice(0, GIVEN_ROWS);
  const fragments = fragmentsOf(
    rows.filter((_, i) => i % 2 === 1),
    count,
  );
  const isUsed = Array.from(given[0].letters, (_, x) => given.some(({ letters }) => letters[x] !== '-'));
  return inScratchFolder(async (folder) => {
    const write = (
      name: string,
      records: Sequence[],
      keeps: (letter: string, x: number) => boolean,
    ): string => {
      const kept = records.map((row) => ({ ...row, letters: [...row.letters].filter(keeps).join('') }));
      writeFileSync(join(folder, name), formatAlignment(kept));
      return join(folder, name);
    };
    const files = [
      write('added.fa', fragments, (letter) => letter !== '-'),
      write('given.fa', given, (_, x) => isUsed[x]),
    ] as const;
    const { exitCode, stdout, stderr, seconds, cpuSeconds } = await measure(command(...files));
    if (exitCode !== 0) throw new Error(stderr);
    const share = sharePlaced([...given, ...fragments], parseAlignment(stdout));
    return `${share.toFixed(4)} in ${seconds.toFixed(1)} s (${cpuSeconds.toFixed(1)} of CPU)`;
  });
}

export async function run(args: string[]): Promise<void> {
  const { values } = parseArgs({
    args,
    options: { reads: { type: 'string', default: '10000' }, only: { type: 'string' } },
  });
  const commands = Object.entries(COMMANDS).filter(
    ([name]) => values.only?.split(',').includes(name) ?? true,
  );
  const trials = Object.entries(FAMILIES).map(([name, family]) => ({ name, family, count: FRAGMENTS }));
  if (Number(values.reads) > 0) trials.push({ ...trials[0], count: Number(values.reads) });
  const table = [['Family', 'Fragments', ...commands.map(([name]) => name)]];
  for (const { name, family, count } of trials) {
    const row = [name, String(count)];
    for (const [, command] of commands) row.push(await trial(family, count, command));
    table.push(row);
  }
  console.log('The share of right pairs with the given rows, and the time on two threads:\n');
  printTable(table);
}
