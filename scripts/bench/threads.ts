// npm run bench -- threads: the seven hard families on one thread and on two.
import { measureExalign, printTable } from './measure.js';
import { referenceFamilies } from './proof-families.js';

const rowOf = (name: string, one: number, two: number): string[] => [
  name,
  ...[one, two, one / two].map((figure) => figure.toFixed(2)),
];

export async function run(): Promise<void> {
  const rows = [['family', '1 thread s', '2 threads s', 'ratio']];
  let [totalOne, totalTwo] = [0, 0];
  for (const { name, file } of referenceFamilies().filter(({ hard }) => hard)) {
    const args = [file, '--preset', 'paper', '--prove', '--threads'];
    const one = await measureExalign([...args, '1']);
    const two = await measureExalign([...args, '2']);
    if (one.exitCode !== 0 || one.stdout !== two.stdout)
      throw new Error(`${name}: the runs failed or differ`);
    rows.push(rowOf(name, one.seconds, two.seconds));
    totalOne += one.seconds;
    totalTwo += two.seconds;
  }
  printTable([...rows, rowOf('all', totalOne, totalTwo)]);
}
