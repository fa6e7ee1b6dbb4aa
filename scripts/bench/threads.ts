// npm run bench -- threads [FAMILY|FILE]... [--options=FLAGS]
// One thread against two, by default on the seven hard families.
import { parseArgs } from 'node:util';
import { measureExalign, printTable } from './measure.js';
import { familiesNamed, splitFlags } from './proof-families.js';

const rowOf = (name: string, one: number, two: number): string[] => [
  name,
  ...[one, two, one / two].map((figure) => figure.toFixed(2)),
];

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { options: { type: 'string', default: '--preset paper --prove' } },
  });
  const families = familiesNamed(positionals).filter(({ hard }) => hard || positionals.length > 0);
  const rows = [['family', '1 thread s', '2 threads s', 'ratio']];
  let [totalOne, totalTwo] = [0, 0];
  for (const { name, file } of families) {
    const command = [file, ...splitFlags(values.options), '--threads'];
    const one = await measureExalign([...command, '1']);
    const two = await measureExalign([...command, '2']);
    if (one.exitCode !== 0 || one.stdout !== two.stdout)
      throw new Error(`${name}: the runs failed or differ`);
    rows.push(rowOf(name, one.seconds, two.seconds));
    totalOne += one.seconds;
    totalTwo += two.seconds;
  }
  printTable([...rows, rowOf('all', totalOne, totalTwo)]);
}
