import type { Command } from 'commander';

/** The programs whose place exalign can take, and whose options each has. */
const PEERS: Record<string, string> = {
  mafft: 'MAFFT',
  linsi: 'MAFFT',
  muscle: 'MUSCLE 3 or 5',
  muscle3: 'MUSCLE 3',
  clustalo: 'Clustal Omega',
};

export const isPeer = (command = ''): boolean => Object.hasOwn(PEERS, command);

/** A peer's arguments never reach Commander, which would take `--version` for its own. It only lists them. */
export function registerPeers(program: Command): void {
  for (const [name, peer] of Object.entries(PEERS))
    program.command(name).summary(`align, with the options of ${peer}`);
  program
    .command('link')
    .summary('write those commands into a folder, for pipelines to call')
    .description(
      `Write the commands ${Object.keys(PEERS).join(', ')} and MAFFT's other names, which run exalign, into a folder.`,
    )
    .argument('<dir>', 'a folder to put first on the PATH')
    .option('-q, --quiet', 'print errors only')
    .action(async (folder: string, flags: { quiet?: boolean }) => {
      const { writeLinks } = await import('./peers/link.js');
      writeLinks(folder, Object.keys(PEERS), flags);
    });
}
