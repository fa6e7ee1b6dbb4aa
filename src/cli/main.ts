import { Command } from 'commander';
import { VERSION } from '../version.js';
import { registerAlign } from './align.js';
import { endQuietlyOnClosedPipe, reportFailure } from './exit.js';

/** Every run loads every command's module, so each imports its heavy parts inside its action. */
const COMMANDS = [registerAlign];

export async function main(argv: readonly string[]): Promise<void> {
  endQuietlyOnClosedPipe();
  const program = new Command('exalign')
    .description('Multiple sequence alignment with a proof of optimality.')
    .version(VERSION)
    .configureOutput({ outputError: () => {} })
    .exitOverride();
  for (const register of COMMANDS) register(program);
  try {
    await program.parseAsync(argv);
  } catch (error) {
    process.exitCode = reportFailure(error);
  }
}
