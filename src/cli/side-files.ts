// The files that `align` can write beside an alignment. `batch` writes one of each for every family.

export const SIDE_FILES = {
  report: { option: '--report', holds: 'a page to look at, as HTML', extension: '.html' },
  treeOut: { option: '--tree-out', holds: 'the guide tree, in Newick', extension: '.nwk' },
  confidence: {
    option: '--confidence',
    holds: 'the chance that each column is right',
    extension: '.confidence.tsv',
  },
} as const;

export type SideFile = keyof typeof SIDE_FILES;

export type SidePaths = Partial<Record<SideFile, string>>;

export const SIDE_FILE_KINDS = Object.keys(SIDE_FILES) as SideFile[];

export const sidePaths = (paths: SidePaths): string[] => SIDE_FILE_KINDS.flatMap((kind) => paths[kind] ?? []);
