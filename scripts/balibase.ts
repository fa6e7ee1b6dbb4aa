// Evaluates exalign on BAliBASE 1 or 3 as distributed. See docs/batch.md.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { Command } from 'commander';
import { EXIT } from '#exalign/cli/exit';
import type { FamilyRow } from '#exalign/cli/batch/summary';
import { EXALIGN, printTable } from './bench/measure.js';

/** PE2A* in table 5 of Hatem, Burns and Ruml (2018), on 8 to 12 cores. Times are days:hours:minutes:seconds. */
const PUBLISHED = [
  { family: '2myr', millionsExpanded: 122, time: '8:49' },
  { family: 'arp', millionsExpanded: 180, time: '17:05' },
  { family: '2ack', millionsExpanded: 962, time: '1:45:32' },
  { family: '1taq', millionsExpanded: 4_280, time: '8:19:04' },
  { family: '1lcf', millionsExpanded: 11_306, time: '1:00:10:08' },
  { family: 'gal4', millionsExpanded: 3_632, time: '9:30:00' },
  { family: '1pamA', millionsExpanded: 67_730, time: '9:08:42:39' },
];

const shortName = ({ family }: FamilyRow): string => family.replace(/_ref1$/, '');
const grouped = (count: number | undefined): string => count?.toLocaleString('en') ?? '';
const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** The folders under `root` that hold reference alignments, relative to it. */
function findSets(root: string): string[] {
  const files = readdirSync(root, { recursive: true, encoding: 'utf8' });
  return [...new Set(files.filter((file) => /\.(msf|xml)$/.test(file)).map(dirname))].sort();
}

function runSet(folder: string, output: string, options: string[]): { rows: FamilyRow[]; exitCode: number } {
  const stats = join(output, 'stats.json');
  mkdirSync(output, { recursive: true });
  rmSync(stats, { force: true });
  const args = [EXALIGN, 'batch', folder, '--references', folder, '-o', output, '--stats', stats, ...options];
  const exitCode = spawnSync(process.execPath, args, { stdio: 'inherit' }).status ?? EXIT.failure;
  if (!existsSync(stats) || exitCode === EXIT.interrupted) process.exit(exitCode);
  return { rows: (JSON.parse(readFileSync(stats, 'utf8')) as { families: FamilyRow[] }).families, exitCode };
}

function means(set: string, rows: FamilyRow[]): (string | number)[] {
  const compared = rows.filter(({ sp }) => sp !== undefined);
  const mean = (key: 'sp' | 'tc'): string =>
    compared.length === 0 ? '' : (sum(compared.map((row) => row[key]!)) / compared.length).toFixed(3);
  const proven = rows.filter(({ status }) => status === 'optimal').length;
  const failed = rows.filter(({ error }) => error).length;
  const seconds = sum(rows.map((row) => row.seconds ?? 0)).toFixed(1);
  return [set, rows.length, proven, failed, mean('sp'), mean('tc'), seconds];
}

function printHardFamilies(rows: FamilyRow[]): void {
  const lines = PUBLISHED.flatMap(({ family, millionsExpanded, time }) => {
    const row = rows.find((each) => shortName(each) === family);
    if (!row) return [];
    const ours = [row.status, row.score ?? '', grouped(row.expanded), row.seconds?.toFixed(1) ?? ''];
    return [[family, ...ours, grouped(millionsExpanded * 1e6), time]];
  });
  if (lines.length === 0) return;
  console.log('\nThe hard families of Hatem, Burns and Ruml, whose task is --preset paper --prove:\n');
  printTable([
    ['family', 'status', 'score', 'expanded', 'seconds', 'paper: expanded', 'paper: d:h:m:s'],
    ...lines,
  ]);
}

function writeScores(path: string, rows: FamilyRow[]): void {
  const proven = rows.filter(({ status }) => status === 'optimal');
  const lines = proven.map((row) => `${shortName(row)}\t${row.score}\n`);
  writeFileSync(path, `family\tscore\n${lines.join('')}`);
}

// npm runs scripts in the package's folder, but paths are meant from where it was called.
process.chdir(process.env.INIT_CWD ?? '.');
const program = new Command('npm run balibase --')
  .argument('<dir>', 'BAliBASE 1 or 3, or one of its sets')
  .argument('[options...]', 'options of exalign batch, such as --preset paper --prove')
  .option('-o, --output <dir>', 'keep the alignments here; a second run resumes', 'balibase-results')
  .option('--scores <file>', 'write the scores of the proven families')
  .allowUnknownOption()
  .parse();
const [root, ...batchOptions] = program.args;
const { output, scores } = program.opts<{ output: string; scores?: string }>();

const sets = existsSync(join(root, '/')) ? findSets(root) : [];
if (sets.length === 0)
  program.error(`${root} is not a folder with .msf or .xml files`, { exitCode: EXIT.badInput });
const results = sets.map((set) => {
  const name = set === '.' ? basename(resolve(root)) : set;
  return { name, ...runSet(join(root, set), join(output, name), batchOptions) };
});
const allRows = results.flatMap(({ rows }) => rows);
printTable([
  ['set', 'families', 'proven', 'failed', 'mean SP', 'mean TC', 'seconds'],
  ...results.map(({ name, rows }) => means(name, rows)),
  ...(results.length > 1 ? [means('all', allRows)] : []),
]);
printHardFamilies(allRows);
if (scores) writeScores(scores, allRows);
process.exitCode = results.find(({ exitCode }) => exitCode !== EXIT.done)?.exitCode;
