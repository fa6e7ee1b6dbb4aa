export type OutputFormat =
  'fasta' | 'clustal' | 'msf' | 'stockholm' | 'phylip' | 'nexus' | 'a2m' | 'a3m' | 'svg';

/** Every name and file extension by which an output format is known. */
export const FORMAT_ALIASES: Readonly<Record<string, OutputFormat>> = {
  fasta: 'fasta',
  fa: 'fasta',
  afa: 'fasta',
  clustal: 'clustal',
  clu: 'clustal',
  aln: 'clustal',
  clw: 'clustal',
  msf: 'msf',
  stockholm: 'stockholm',
  st: 'stockholm',
  sto: 'stockholm',
  sth: 'stockholm',
  stk: 'stockholm',
  phylip: 'phylip',
  phy: 'phylip',
  nexus: 'nexus',
  nex: 'nexus',
  nxs: 'nexus',
  a2m: 'a2m',
  a3m: 'a3m',
  svg: 'svg',
};

export const EXTENSIONS: Readonly<Record<OutputFormat, string>> = {
  fasta: '.fasta',
  clustal: '.aln',
  msf: '.msf',
  stockholm: '.sto',
  phylip: '.phy',
  nexus: '.nex',
  a2m: '.a2m',
  a3m: '.a3m',
  svg: '.svg',
};
