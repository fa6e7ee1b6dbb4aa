// The command line of Clustal Omega (Sievers et al. 2011).
import { InputError } from '../../errors.js';
import { VERSION } from '../../version.js';
import { parseThreads } from '../options.js';
import { STANDARD_OUTPUT } from '../streams.js';
import { parseChoice, parseCount } from '../values.js';
import { readArguments } from './arguments.js';
import type { Distances } from './distances.js';
import type { Dialect, Output, Request } from './request.js';

const PEER_VERSION = '1.2.4';

const HELP = `This is exalign ${VERSION}, which takes the options of Clustal Omega - ${PEER_VERSION}.

Usage: clustalo -i INPUT [-o OUTPUT] [options]

Input    -t Protein|DNA|RNA --profile1 FILE --profile2 FILE --guidetree-in FILE --maxnumseq N --maxseqlen N
Output   --outfmt fa|clu|msf|phy|st|vie --wrap N --residuenumber --output-order input-order|tree-order
         --guidetree-out FILE --distmat-out FILE --percent-id --use-kimura --max-hmm-iterations=-1 --force
Running  --threads N -v -l FILE

Options that choose a strategy are accepted, but exalign's model aligns.
`;

// The format of the input shows in its content.
const STRATEGY = `auto full full-iter pileup cluster-size= trans= iterations= iter= max-guidetree-iterations=
  mac-ram= infmt= is-profile`;

const REFUSED = {
  "exalign's model takes no HMM and no pseudocounts": 'hmm-in hmm-batch pseudo',
  'exalign takes no distances; use --guidetree-in': 'distmat-in',
  'exalign has no such output': 'clustering-out posterior-out',
};

const parseType = parseChoice({ protein: 'protein', dna: 'dna', rna: 'dna', auto: undefined } as const);
const parseOrder = parseChoice({ 'input-order': 'input', 'tree-order': 'tree' } as const);
// Clustal Omega's a2m is plain FASTA.
const parseFormat = parseChoice({
  ...({ fa: 'fasta', fasta: 'fasta', a2m: 'fasta', vie: 'vienna', vienna: 'vienna', msf: 'msf' } as const),
  ...({
    clu: 'clustal',
    clustal: 'clustal',
    phy: 'phylip',
    phylip: 'phylip',
    st: 'stockholm',
    stockholm: 'stockholm',
  } as const),
});

/** A short option may carry its value, as in -iFILE, or be repeated, as in -vv. */
const splitShort = (arg: string): string =>
  arg.replace(/^-v+$/, '-v').replace(/^(-[iotl])([^=].*)$/s, '$1=$2');

function parse(args: readonly string[], onNote: (note: string) => void): Request | string {
  const output: Output = { format: 'fasta' };
  const request: Request = {
    alignments: [],
    outputs: [output],
    putsAddedFirst: true,
    keepsOldFiles: true,
    keptSymbols: 'punctuation',
    tidiesHeaders: true,
    quiet: true,
  };
  const profiles: string[] = [];
  const distances: Partial<Distances> = {};
  const measureIn = (unit: Distances['unit']): void => {
    if ((distances.unit ??= unit) !== unit)
      throw new InputError('give only one of --percent-id and --use-kimura');
  };
  let text: string | undefined;
  const followed: Record<string, (value: string) => unknown> = {
    'help h': () => (text = HELP),
    'version long-version': () =>
      (text = `${PEER_VERSION} (exalign ${VERSION}, which takes Clustal Omega's options)\n`),
    'i= in= infile=': (path) => (request.sequences = path),
    'profile1= p1=': (path) => (profiles[0] = path),
    'profile2= p2=': (path) => (profiles[1] = path),
    't= seqtype=': (type) => (request.type = parseType(type)),
    'guidetree-in=': (path) => (request.tree = path),
    'guidetree-out=': (path) => (request.treesOut = [path]),
    'distmat-out=': (path) => (distances.path = path),
    'percent-id': () => measureIn('percent identity'),
    'use-kimura': () => measureIn('kimura'),
    dealign: () => (distances.dealigns = true),
    'max-hmm-iterations=': (count) => (request.skipsAlignment = Number(count) < 0),
    'maxnumseq=': (count) => (request.maxCount = parseCount(count)),
    'maxseqlen=': (length) => (request.maxLength = parseCount(length)),
    'o= out= outfile=': (path) => (output.path = path),
    'outfmt=': (name) => {
      const format = parseFormat(name);
      if (format === 'vienna') request.lineWidth = Infinity;
      else output.format = format;
    },
    'wrap=': (width) => (request.lineWidth = parseCount(width)),
    'residuenumber resno': () => (request.countsResidues = true),
    'output-order=': (order) => (request.order = parseOrder(order)),
    force: () => (request.keepsOldFiles = false),
    'threads=': (count) => (request.threads = parseThreads(count)),
    'v verbose': () => (request.quiet = false),
    'l= log=': (path) => (request.log = { path }),
  };
  const table = { followed, strategy: STRATEGY, refused: REFUSED, abbreviates: true };
  const [operand] = readArguments(args.map(splitShort), table, onNote);
  if (text !== undefined) return text;
  if (operand !== undefined) throw new InputError(`"${operand}" follows no option; name the input with -i`);
  const alignments = profiles.filter((path) => path !== undefined);
  if (request.sequences === undefined && alignments.length < 2) {
    throw new InputError(
      'give sequences with -i, or two alignments with --profile1 and --profile2; see --help',
    );
  }
  if (distances.path !== undefined) request.distances = { ...distances, path: distances.path };
  if (request.skipsAlignment) request.outputs = [];
  return { ...request, alignments };
}

export const CLUSTAL_OMEGA: Dialect = {
  parse,
  textFile: STANDARD_OUTPUT,
  standsFor: `Clustal Omega ${PEER_VERSION}`,
};
