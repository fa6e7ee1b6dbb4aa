// npm run bench -- folders [--repeats N]
// CPU time on one thread for folders of small families: one `batch`, and the peers with a process for each family.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { batchCommand, inScratchFolder, measureSuccess, printTable, SHARED } from './measure.js';
import { commandOf } from './peers.js';

const PEERS = { orthogroups: ['famsa'], exons: ['mafft --retree 2', 'kalign'] };

const quoted = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;

/** One shell runs them all, since a family may take less than the hundredth of a second that is measured. */
function oneByOne(peer: string, folder: string, output: string): string[] {
  const commands = readdirSync(folder).map((name) =>
    commandOf(peer)(join(folder, name), output).map(quoted).join(' '),
  );
  return ['sh', '-ec', commands.join('\n')];
}

export async function run(args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: { repeats: { type: 'string', default: '3' } } });
  const table = [['folder', 'command', 'least CPU seconds']];
  for (const [name, peers] of Object.entries(PEERS)) {
    const folder = join(SHARED, 'data/genes', name);
    const batch = (output: string): string[] => [...batchCommand(folder, output, '1'), '-q'];
    const commands: [string, (output: string) => string[]][] = [
      ['batch', batch],
      ['batch --no-proof', (output) => [...batch(output), '--no-proof']],
      ...peers.map((peer): (typeof commands)[number] => [peer, (output) => oneByOne(peer, folder, output)]),
    ];
    const least = commands.map(() => Infinity);
    for (let repeat = 0; repeat < Number(values.repeats); repeat++) {
      for (const [n, [, command]] of commands.entries()) {
        const { cpuSeconds } = await inScratchFolder((scratch) =>
          measureSuccess(command(join(scratch, 'aligned'))),
        );
        least[n] = Math.min(least[n], cpuSeconds);
      }
    }
    table.push(...commands.map(([label], n) => [name, label, least[n].toFixed(2)]));
  }
  printTable(table);
}
