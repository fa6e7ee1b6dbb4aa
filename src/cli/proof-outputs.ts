// What `align`, `batch` and `score --certify` write of a proof.
import type { ProofFindings } from '../msa/certificate/findings.js';
import type { AlignOptions } from '../msa/options.js';
import { writeOutput, writeResult } from './output.js';
import type { SidePaths } from './side-files.js';

export const proofOutputOptions = (paths: SidePaths): AlignOptions => ({
  ...(paths.certificate !== undefined && { certificate: true }),
  ...(paths.margins !== undefined && { margins: true }),
});

/** A run that ends without a proof has neither. */
export function writeProofOutputs({ certificate, margins }: ProofFindings, paths: SidePaths): void {
  if (certificate) writeResult(paths.certificate, certificate);
  if (!margins) return;
  const lines = margins.map(({ margin, exact }, column) => `${column + 1}\t${margin}\t${exact}\n`);
  writeOutput(paths.margins, `column\tmargin\texact\n${lines.join('')}`);
}
