// The command line of MAFFT (Katoh and Standley 2013), which `linsi` shares.
import { InputError } from '../../errors.js';
import { VERSION } from '../../version.js';
import { parseThreads } from '../options.js';
import { STANDARD_ERROR } from '../streams.js';
import { parseCount, parseNumber } from '../values.js';
import { readArguments } from './arguments.js';
import type { Dialect, Output, Request } from './request.js';

const PEER_VERSION = 'v7.505';

const VERSION_LINE = `${PEER_VERSION} (exalign ${VERSION}, which takes MAFFT's options)\n`;

const HELP = `MAFFT ${VERSION_LINE}
Usage: mafft [options] INPUT > OUTPUT

Input    --nuc --amino --adjustdirection --treein FILE
Adding   --add, --addfragments, --addfull, --addlong or --addprofile FILE
         --keeplength --mapout --compactmapout --maxambiguous X --seed FILE --merge TABLE
Output   --out FILE --clustalout --phylipout --namelength N --linelength N
         --reorder --inputorder --preservecase --anysymbol --treeout --retree 0
Running  --thread N --quiet --progress FILE

Options that choose a strategy or tune scores are accepted, but exalign's model aligns.
`;

const STRATEGY = `maxiterate= localpair globalpair genafpair oldgenafpair globalgenafpair localgenafpair
  6merpair 10merpair 6mermultipair 10mermultipair multipair hybridpair fastapair fastswpair blastpair lastpair
  lastmultipair shortlongpair longshortpair fft nofft noscore memsave nomemsave memsavetree memsavetreex large mpi
  partsize= averagelinkage minimumlinkage youngestlinkage mixedlinkage= stepadd
  pileup randomchain randomseed= bestfirst simplehillclimbing oneiteration skipiterate= sparsepickup= smoothing
  weighti= unweight minimumweight= threadtb= threadit= lhlimit= alga algq debug`;

const SCORING = `op= ep= exp= opdist= lop= lep= lexp= gop= gep= gexp= rop= rep= bl= jtt= tm= kimura= kappa= fmodel
  nwildcard nzero termgappenalty leavegappyregion legacygappenalty allowshift shiftpenalty= unalignlevel=`;

const REFUSED = {
  'use "exalign align --matrix"': 'aamatrix',
  'exalign aligns only proteins and nucleotides': 'text textmatrix',
  'exalign uses no structures and no other sequences': `dash dashserver originalseqonly excludehomologs enrich
    enrichseq enrichstr pdbidlist pdbfilelist strdir scarnapair dafspair larapair slarapair foldalignpair
    foldalignlocalpair foldalignglobalpair mccaskill contrafold dafs rnaalifold ribosum`,
  'exalign takes no such constraints': 'anchors seedtable topin addtotop codonpos codonscore focus',
  'exalign has no such output': 'distout scoreout nodeout outnum core coreext corethr corewin groupsize',
};

function parse(args: readonly string[], onNote: (note: string) => void): Request | string {
  const output: Output = { format: 'fasta' };
  const request: Request = {
    alignments: [],
    outputs: [output],
    letterCase: 'lower for nucleotides',
    leaves: 'numbered names',
    takesEmptyInput: true,
    threads: 1,
  };
  let text: string | undefined;
  let added: { path: string; isAligned: boolean } | undefined;
  let [writesTree, isAuto] = [false, false];
  const mapTo = (isCompact: boolean, path?: string): unknown =>
    Object.assign(request, { keepLength: true, map: { isCompact, path } });
  const followed: Record<string, (value: string) => unknown> = {
    'help h man': () => (text = HELP),
    version: () => (text = VERSION_LINE),
    nuc: () => (request.type = 'dna'),
    amino: () => (request.type = 'protein'),
    'adjustdirection adjustdirectionaccurately': () => (request.adjustDirection = true),
    'treein=': (path) => (request.tree = path),
    'add= addfragments= addfull= addlong=': (path) => (added = { path, isAligned: false }),
    'addprofile=': (path) => (added = { path, isAligned: true }),
    keeplength: () => (request.keepLength = true),
    'mapout mapoutfile=': (path) => mapTo(false, path),
    'compactmapout compactmapoutfile=': (path) => mapTo(true, path),
    'maxambiguous=': (share) => (request.maxAmbiguous = parseNumber(share)),
    'seed=': (path) => request.alignments.push(path),
    'merge=': (path) => (request.groups = path),
    'out=': (path) => (output.path = path),
    clustalout: () => (output.format = 'clustal'),
    phylipout: () => (output.format = 'phylip'),
    'namelength=': (length) => (request.nameLength = length === '-1' ? Infinity : parseCount(length)),
    'linelength=': (length) => (request.lineWidth = length.startsWith('-') ? Infinity : parseCount(length)),
    reorder: () => (request.order = 'tree'),
    inputorder: () => (request.order = 'input'),
    'preservecase anysymbol': () => Object.assign(request, { letterCase: undefined, keptSymbols: 'all' }),
    'retree=': (count) => (request.skipsAlignment = Number(count) === 0),
    auto: () => (isAuto = true),
    'parttree dpparttree fastaparttree': () => (request.leaves = 'numbers'),
    treeout: () => (writesTree = true),
    'thread=': (count) =>
      (request.threads = count === '-1' ? undefined : count === '0' ? 1 : parseThreads(count)),
    quiet: () => (request.quiet = true),
    'progress=': (path) => (request.log = { path }),
  };
  const operands = readArguments(
    args,
    { followed, strategy: STRATEGY, scoring: SCORING, refused: REFUSED },
    onNote,
  );
  if (text !== undefined) return text;
  if (operands.length !== 1) throw new InputError('give one input file, or - for standard input; see --help');
  const [input] = operands;
  if (writesTree) request.treesOut = [`${input}.tree`];
  // --auto overrides --retree, wherever it stands.
  if (isAuto) request.skipsAlignment = false;
  if (request.skipsAlignment) output.format = 'fasta';
  request.dropsGapColumns = !request.keepLength;

  const ways = [added, request.groups, request.alignments[0]].filter((way) => way !== undefined);
  if (ways.length > 1) throw new InputError('give only one of --add, --seed and --merge');
  if (request.keepLength && added?.isAligned !== false) {
    throw new InputError('--keeplength and --mapout need --add or --addfragments');
  }
  if (!added) return { ...request, sequences: input, alignedPrefix: '_seed_' };
  if (added.isAligned) return { ...request, alignments: [input, added.path] };
  if (request.map) request.map.path ||= `${added.path}.map`;
  return { ...request, alignments: [input], sequences: added.path };
}

export const MAFFT: Dialect = { parse, textFile: STANDARD_ERROR, standsFor: `MAFFT ${PEER_VERSION}` };
