// The files that `align` can write beside an alignment. `batch` writes one of each for every family.
import { Option, type Command } from 'commander';

export const SIDE_FILES = {
  report: { option: '--report', holds: 'a page to look at, as HTML', extension: '.html' },
  treeOut: { option: '--tree-out', holds: 'the guide tree, in Newick', extension: '.nwk' },
  confidence: {
    option: '--confidence',
    holds: 'the chance that each column is right',
    extension: '.confidence.tsv',
  },
  certificate: { option: '--certificate', holds: 'a proof that "exalign verify" checks', extension: '.cert' },
  margins: {
    option: '--margins',
    holds: 'what the best alignment without each column loses',
    extension: '.margins.tsv',
  },
} as const;

export type SideFile = keyof typeof SIDE_FILES;

export type SidePaths = Partial<Record<SideFile, string>>;

export const SIDE_FILE_KINDS = Object.keys(SIDE_FILES) as SideFile[];

export const sidePaths = (paths: SidePaths): string[] => SIDE_FILE_KINDS.flatMap((kind) => paths[kind] ?? []);

/** An alignment that lacks some columns could not be verified. */
export function addProofOptions(command: Command): Command {
  const [certificate, margins] = [SIDE_FILES.certificate, SIDE_FILES.margins].map(
    ({ option, holds }) => new Option(`${option} <file>`, `write ${holds}`),
  );
  return command.addOption(certificate.conflicts(['maskBelow', 'minOccupancy'])).addOption(margins);
}
