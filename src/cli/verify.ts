import type { Command } from 'commander';
import { addCommonOptions, type CommonFlags } from './options.js';

export function registerVerify(program: Command): void {
  const command = program
    .command('verify')
    .summary('check by a certificate that an alignment is optimal')
    .description(
      "Exit with 0 only if the alignment is optimal under the certificate's scoring, which is printed.",
    )
    .argument('<alignment>', 'an alignment in any common format; - is standard input')
    .argument('<certificate>', 'a file that --certificate wrote');
  addCommonOptions(command).action(async (alignment: string, certificate: string, flags: CommonFlags) => {
    const { runVerify } = await import('./verify-run.js');
    await runVerify(alignment, certificate, flags);
  });
}
