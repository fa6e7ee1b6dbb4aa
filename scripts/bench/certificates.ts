// npm run bench -- certificates [FAMILY|FILE]... [--preset NAME]... [--rows FILE] [--overhead]
// Proves each family with --certificate and verifies it, on one thread. Times are CPU seconds of the whole commands.
// Each row is added to the file of --rows as it comes, and a run on the same file skips those that it has.
// --overhead also times the proof without a certificate.
import { appendFileSync, existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { EXALIGN, inScratchFolder, measure, printTable } from './measure.js';
import { familiesNamed, type Family, recordsOf } from './proof-families.js';

interface Row {
  name: string;
  preset: string;
  isVerified: boolean;
  bytes: number;
  proofSeconds: number;
  bareProofSeconds?: number;
  checkSeconds: number;
  checkMiB: number;
}

function measureFamily({ name, file }: Family, preset: string, timesBareProof: boolean): Promise<Row> {
  return inScratchFolder(async (folder) => {
    const [alignment, certificate] = [join(folder, 'alignment.fasta'), join(folder, 'certificate')];
    const exalign = [process.execPath, EXALIGN];
    const prove = [...exalign, file, '--preset', preset, '--prove', '--threads', '1', '-o', alignment];
    const bare = timesBareProof ? await measure(prove) : undefined;
    const proof = await measure([...prove, '--certificate', certificate]);
    const check = await measure([...exalign, 'verify', alignment, certificate]);
    if (check.exitCode !== 0) console.error(proof.stderr + check.stderr);
    return {
      name,
      preset,
      isVerified: check.exitCode === 0,
      bytes: statSync(certificate, { throwIfNoEntry: false })?.size ?? 0,
      proofSeconds: proof.cpuSeconds,
      bareProofSeconds: bare?.cpuSeconds,
      checkSeconds: check.cpuSeconds,
      checkMiB: check.peakMiB,
    };
  });
}

function summaryOf(preset: string, rows: readonly Row[]): string[] {
  const medianAndMost = (valueOf: (row: Row) => number | undefined, digits: number): string => {
    const values = rows.flatMap((row) => valueOf(row) ?? []).sort((a, b) => a - b);
    const median = (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
    return values.length > 0 ? `${median.toFixed(digits)} / ${values.at(-1).toFixed(digits)}` : '';
  };
  return [
    preset,
    `${rows.filter(({ isVerified }) => isVerified).length} of ${rows.length}`,
    medianAndMost(({ bytes }) => bytes / 1024, 0),
    medianAndMost(({ proofSeconds }) => proofSeconds, 1),
    medianAndMost(({ checkSeconds }) => checkSeconds, 1),
    medianAndMost(({ checkSeconds, proofSeconds }) => checkSeconds / proofSeconds, 1),
    medianAndMost(({ checkMiB }) => checkMiB, 0),
    medianAndMost(
      ({ proofSeconds, bareProofSeconds }) => bareProofSeconds && proofSeconds / bareProofSeconds,
      2,
    ),
  ];
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      preset: { type: 'string', multiple: true, default: ['paper', 'pam250', 'accurate'] },
      rows: { type: 'string' },
      overhead: { type: 'boolean', default: false },
    },
  });
  const stored = values.rows && existsSync(values.rows) ? readFileSync(values.rows, 'utf8').split('\n') : [];
  const rows = stored.filter(Boolean).map((line) => JSON.parse(line) as Row);
  const sizeOf = ({ file }: Family): number => recordsOf(file).length * statSync(file).size;
  for (const family of familiesNamed(positionals).sort((a, b) => sizeOf(a) - sizeOf(b))) {
    for (const preset of values.preset) {
      if (rows.some((row) => row.name === family.name && row.preset === preset)) continue;
      const row = await measureFamily(family, preset, values.overhead);
      rows.push(row);
      console.error(JSON.stringify(row));
      if (values.rows) appendFileSync(values.rows, `${JSON.stringify(row)}\n`);
    }
  }
  printTable([
    [
      'median / most',
      'verified',
      'KiB',
      'proof s',
      'check s',
      'check / proof',
      'check MiB',
      'proof / bare proof',
    ],
    ...values.preset.map((preset) =>
      summaryOf(
        preset,
        rows.filter((row) => row.preset === preset),
      ),
    ),
  ]);
  if (rows.some(({ isVerified }) => !isVerified)) process.exitCode = 1;
}
