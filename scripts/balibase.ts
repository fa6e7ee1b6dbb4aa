// Evaluates exalign on BAliBASE 1 or 3 as distributed. See docs/batch.md.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { EXIT } from '#exalign/cli/exit';
import type { FamilyRow } from '#exalign/cli/batch/summary';
import { EXALIGN, printTable } from './bench/measure.js';

type Method = 'pe2a' | 'hbddd';

/** Table 5 of Hatem, Burns and Ruml (2018), on 8 to 12 cores: millions expanded and generated, and d:h:m:s. */
const PUBLISHED: Record<string, Record<Method, [number, number, string]>> = {
  '2myr': { pe2a: [122, 269, '8:49'], hbddd: [50, 761, '38:31'] },
  arp: { pe2a: [180, 417, '17:05'], hbddd: [64, 2_012, '55:53'] },
  '2ack': { pe2a: [962, 2_884, '1:45:32'], hbddd: [209, 6_483, '6:47:50'] },
  '1taq': { pe2a: [4_280, 8_856, '8:19:04'], hbddd: [1_328, 41_195, '2:10:04:05'] },
  '1lcf': { pe2a: [11_306, 31_385, '1:00:10:08'], hbddd: [2_361, 148_793, '3:02:13:07'] },
  gal4: { pe2a: [3_632, 8_410, '9:30:00'], hbddd: [1_160, 35_963, '2:01:31:55'] },
  '1pamA': { pe2a: [67_730, 173_509, '9:08:42:39'], hbddd: [14_686, 455_291, '32:14:01:48'] },
};
/** The files of the families for which that paper adds a three-way table to its pairs. */
const NEEDS_TRIPLE = /^(gal4|1pamA)[_.]/;

const REFERENCE = /\.(msf|xml)$/;

interface Batch {
  rows: FamilyRow[];
  exitCode: number;
}

const shortName = ({ family }: FamilyRow): string => family.replace(/_ref1$/, '');
const grouped = (count: number | undefined): string => count?.toLocaleString('en') ?? '';
const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** The folders under `root` that hold reference alignments, relative to it. */
function findSets(root: string): string[] {
  const files = readdirSync(root, { recursive: true, encoding: 'utf8' });
  return [...new Set(files.filter((file) => REFERENCE.test(file)).map(dirname))].sort();
}

function runSet(folder: string, output: string, options: string[]): Batch {
  const stats = join(output, 'stats.json');
  mkdirSync(output, { recursive: true });
  rmSync(stats, { force: true });
  const args = [EXALIGN, 'batch', folder, '--references', folder, '-o', output, '--stats', stats, ...options];
  const exitCode = spawnSync(process.execPath, args, { stdio: 'inherit' }).status ?? EXIT.failure;
  if (!existsSync(stats) || exitCode === EXIT.interrupted) process.exit(exitCode);
  return { rows: (JSON.parse(readFileSync(stats, 'utf8')) as { families: FamilyRow[] }).families, exitCode };
}

/** A batch has one heuristic, so the set's files are dealt out to a folder for each. */
function runByMethod(folder: string, output: string, method: Method, options: string[]): Batch[] {
  const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => !entry.isDirectory());
  return ['pairs', 'one-triple'].flatMap((heuristic) => {
    const own = files.filter(({ name }) => NEEDS_TRIPLE.test(name) === (heuristic === 'one-triple'));
    if (!own.some(({ name }) => REFERENCE.test(name))) return [];
    const results = join(output, `${method}-${heuristic}`);
    const inputs = join(results, 'inputs');
    rmSync(inputs, { recursive: true, force: true });
    for (const { name } of own) cpSync(join(folder, name), join(inputs, name), { dereference: true });
    const flags = ['--preset', 'paper', '--prove', '--heuristic', heuristic, '--algorithm', method];
    return runSet(inputs, results, [...flags, ...options]);
  });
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

function printHardFamilies(rows: FamilyRow[], method: Method): void {
  const lines = Object.entries(PUBLISHED).flatMap(([family, published]) => {
    const row = rows.find((each) => shortName(each) === family);
    if (!row) return [];
    const ours = [row.expanded, row.generated, row.bytesWritten].map(grouped);
    const [expanded, generated, time] = published[method];
    const theirs = [grouped(expanded * 1e6), grouped(generated * 1e6), time];
    return [[family, row.status, row.score ?? '', ...ours, row.seconds?.toFixed(1) ?? '', ...theirs]];
  });
  if (lines.length === 0) return;
  console.log(
    `\nThe hard families of Hatem, Burns and Ruml, whose own method is --paper-method ${method}:\n`,
  );
  const header = ['family', 'status', 'score', 'expanded', 'generated', 'bytes written', 'seconds'];
  printTable([[...header, 'paper: expanded', 'paper: generated', 'paper: d:h:m:s'], ...lines]);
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
  .addOption(
    new Option(
      '--paper-method <algorithm>',
      'prove by the scoring, heuristics and search of the 2018 paper',
    ).choices(['pe2a', 'hbddd']),
  )
  .allowUnknownOption()
  .parse();
const [root, ...batchOptions] = program.args;
const { output, scores, paperMethod } = program.opts<{
  output: string;
  scores?: string;
  paperMethod?: Method;
}>();

const sets = existsSync(join(root, '/')) ? findSets(root) : [];
if (sets.length === 0)
  program.error(`${root} is not a folder with .msf or .xml files`, { exitCode: EXIT.badInput });
const results = sets.map((set) => {
  const name = set === '.' ? basename(resolve(root)) : set;
  const [folder, results] = [join(root, set), join(output, name)];
  const batches = paperMethod
    ? runByMethod(folder, results, paperMethod, batchOptions)
    : [runSet(folder, results, batchOptions)];
  return { name, batches, rows: batches.flatMap(({ rows }) => rows) };
});
const allRows = results.flatMap(({ rows }) => rows);
printTable([
  ['set', 'families', 'proven', 'failed', 'mean SP', 'mean TC', 'seconds'],
  ...results.map(({ name, rows }) => means(name, rows)),
  ...(results.length > 1 ? [means('all', allRows)] : []),
]);
printHardFamilies(allRows, paperMethod ?? 'pe2a');
if (scores) writeScores(scores, allRows);
process.exitCode = results
  .flatMap(({ batches }) => batches)
  .find(({ exitCode }) => exitCode !== EXIT.done)?.exitCode;
