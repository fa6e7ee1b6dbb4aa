// What `align` and `score --certify` write of a proof.
import type { Command } from 'commander';
import type { AlignOptions, AlignResult } from '../msa/options.js';
import { writeOutput, writeResult } from './output.js';

export interface ProofOutputFlags {
  certificate?: string;
  margins?: string;
}

export function addProofOutputOptions(command: Command): Command {
  return command
    .option('--certificate <file>', 'write a proof that "exalign verify" checks')
    .option('--margins <file>', 'write what the best alignment without each column loses, as a table');
}

export const proofOutputOptions = (flags: ProofOutputFlags): AlignOptions => ({
  ...(flags.certificate !== undefined && { certificate: true }),
  ...(flags.margins !== undefined && { margins: true }),
});

/** A run that ends without a proof has neither. */
export function writeProofOutputs({ certificate, margins }: AlignResult, flags: ProofOutputFlags): void {
  if (certificate && flags.certificate !== undefined) writeResult(flags.certificate, certificate);
  if (!margins || flags.margins === undefined) return;
  const lines = margins.map(({ margin, exact }, column) => `${column + 1}\t${margin}\t${exact}\n`);
  writeOutput(flags.margins, `column\tmargin\texact\n${lines.join('')}`);
}
