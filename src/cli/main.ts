import { existsSync } from 'node:fs';
import { Command } from 'commander';
import { InputError } from '../errors.js';
import { VERSION } from '../version.js';
import { fitAddressLimit } from './address-limit.js';
import { registerAlign } from './align.js';
import { registerBatch } from './batch.js';
import { registerAdd, registerMerge } from './extend.js';
import { isPeer, registerPeers } from './peers.js';
import { registerScore } from './score.js';
import { registerSolve } from './solve.js';
import { registerVerify } from './verify.js';
import { registerWeb } from './web.js';
import { registerWorker } from './worker.js';
import { reportFailure } from './exit.js';
import { honourNohup } from './interrupt.js';
import { writeOutput } from './output.js';
import { dieWithLauncher, needsRelaunch, relaunch } from './relaunch.js';

// For launch.ts, which reaches the bundle through this module alone.
export { hasTunedCompiler, waitForCompiler } from '../runtime/node/compiler.js';
export { hasRunKernels } from '../runtime/wasm.js';
export const loadBatchThread = (): Promise<typeof import('./batch/thread.js')> => import('./batch/thread.js');

/** Every run loads every command's module, so each imports its heavy parts inside its action. */
const COMMANDS = [
  registerAlign,
  registerAdd,
  registerMerge,
  registerScore,
  registerVerify,
  registerBatch,
  registerWeb,
  registerPeers,
  registerSolve,
  registerWorker,
];

const EXAMPLES = `
Examples:
  exalign family.fasta -o family.aln       align, and write Clustal
  exalign family.fasta --prove             go on until the proof
  exalign score other.fasta --certify      is another aligner's result optimal?
  exalign add reads.fasta --to family.aln  place more sequences in an alignment
  exalign batch families -o aligned        align every file of a folder

"exalign align --help" lists the options for output, scoring and search.`;

export async function main(argv: readonly string[]): Promise<void> {
  honourNohup();
  if (needsRelaunch()) return relaunch(argv);
  dieWithLauncher();
  const [, , command, ...args] = argv;
  try {
    if (isPeer(command)) await (await import('./peers/run.js')).runPeer(command, args);
    else await checkCommand(createProgram(), command).parseAsync(argv);
  } catch (error) {
    process.exitCode = reportFailure(error);
  }
}

/** `align` is the default, so a mistyped command would pass for the name of a file. */
function checkCommand(program: Command, word = ''): Command {
  const names = program.commands.map((command) => command.name());
  if (!/^[a-z][a-z-]*$/i.test(word) || [...names, 'help'].includes(word) || existsSync(word)) return program;
  throw new InputError(`unknown command "${word}", and no such file; the commands are ${names.join(', ')}`);
}

function createProgram(): Command {
  const program = new Command('exalign')
    .description('Multiple sequence alignment with a proof of optimality.')
    .version(VERSION)
    .addHelpText('after', EXAMPLES)
    .configureOutput({ writeOut: (text) => writeOutput(undefined, text), outputError: () => {} })
    .hook('preAction', (_, command) => fitAddressLimit(command))
    .exitOverride();
  for (const register of COMMANDS) register(program);
  return program;
}
