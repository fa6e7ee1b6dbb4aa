// The command lines of MUSCLE 3 (Edgar 2004) and MUSCLE 5 (Edgar 2022), which do not clash.
import { InputError } from '../../errors.js';
import { VERSION } from '../../version.js';
import { parseThreads } from '../options.js';
import { STANDARD_OUTPUT } from '../streams.js';
import { parseChoice, parseNumber } from '../values.js';
import { readArguments } from './arguments.js';
import type { Clustering } from './distance-trees.js';
import type { Dialect, Output, Request } from './request.js';

const USAGE = `
Usage: muscle -align INPUT -output OUTPUT     or -super5 INPUT
       muscle -in INPUT -out OUTPUT
       muscle -profile -in1 ALIGNMENT -in2 ALIGNMENT -out OUTPUT
       muscle -maketree -in ALIGNMENT -out TREE [-cluster upgma|upgmb|neighborjoining]

Input    -seqtype TYPE -nt -amino -usetree FILE -guidetreein FILE
Output   -fasta -clw -clwstrict -msf -phyi -phys, or each with a file, as in -clwout FILE
         -stable -group -tree1 FILE -tree2 FILE -guidetreeout FILE -clusteronly
Running  -threads N -maxhours X -quiet -log FILE -loga FILE

Options that choose a strategy or tune scores are accepted, but exalign's model aligns.
`;

const STRATEGY = `maxiters= maxtrees= maxmb= diags diags1 diags2 diaglength= diagmargin= diagbreak= maxdiagbreak=
  anchors noanchors anchorspacing= minbestcolscore= minsmoothscore= smoothscoreceil= smoothwindow= cluster1=
  distance= distance1= distance2= root1= root2= weight= weight1= weight2= sueff= objscore= brenner dimer le sp sv spn
  refine refinew refinewindow= core nocore verbose consiters= refineiters=`;

const SCORING =
  'gapopen= gapextend= gapopen2= gapextend2= center= hydro= hydrofactor= termgaps= termgapsfull termgapshalf termgapshalflonger';

const REFUSED = {
  'use "exalign align --matrix"': 'matrix',
  'use "exalign align --report"': 'html htmlout',
  'use "exalign score"': 'spscore scorefile ppscore',
  'exalign makes one alignment; "exalign align --confidence" says what to trust': `stratified diversified replicates
    resample maxgapfract minconf disperse maxcc efa_explode efastats fa2efa addconfseq letterconf`,
  'exalign has no such input or output': 'profdb sw computeweights distmx1 distmx2 hmmin hmmout',
};

const FORMATS: Record<string, Output> = {
  fasta: { format: 'fasta' },
  clw: { format: 'clustal' },
  clwstrict: { format: 'clustal', title: 'CLUSTAL W (1.81) multiple sequence alignment' },
  msf: { format: 'msf' },
  phyi: { format: 'phylip' },
  phys: { format: 'phylip' },
};

const CLUSTERINGS = { upgma: 'upgma', upgmb: 'upgmb', neighborjoining: 'neighborjoining' } as const;

/** -cluster names a method in version 3.8. Before, it stood alone and asked for a tree. */
function withClusterSpeltOut(arg: string, n: number, args: readonly string[]): string {
  if (!/^--?cluster$/i.test(arg)) return arg;
  return /^[^-]/.test(args[n + 1] ?? '') ? '-cluster2' : '-clusteronly';
}

const parseType = parseChoice({
  protein: 'protein',
  nucleo: 'dna',
  dna: 'dna',
  rna: 'dna',
  auto: undefined,
} as const);

/** A pipeline that asks for a replicate expects it to differ from the others. */
function refuseReplicate(option: string, isReplicate: boolean): void {
  if (isReplicate)
    throw new InputError(`${option} is not supported: exalign makes one alignment, and no replicates`);
}

function parse(title: string, args: readonly string[], onNote: (note: string) => void): Request | string {
  const request: Request = { alignments: [], outputs: [], order: 'tree', cutsHeadersForPhylip: true };
  const main: Output = { format: 'fasta' };
  const profiles: (string | undefined)[] = [undefined, undefined];
  let text: string | undefined;
  let [isVersion5, mergesProfiles, makesTree] = [false, false, false];
  let clustering: Clustering = 'upgmb';
  const followed: Record<string, (value: string) => unknown> = {
    'help h': () => (text = title + USAGE),
    version: () => (text = title),
    'in=': (path) => (request.sequences = path),
    'align= super5=': (path) => ([request.sequences, isVersion5] = [path, true]),
    'out= output=': (path) => (main.path = path),
    profile: () => (mergesProfiles = true),
    'in1=': (path) => (profiles[0] = path),
    'in2=': (path) => (profiles[1] = path),
    'seqtype=': (type) => (request.type = parseType(type)),
    nt: () => (request.type = 'dna'),
    amino: () => (request.type = 'protein'),
    'usetree= usetree_nowarn= guidetreein=': (path) => (request.tree = path),
    'tree1= tree2= guidetreeout=': (path) => (request.treesOut = [...(request.treesOut ?? []), path]),
    maketree: () => (makesTree = true),
    clusteronly: () => (request.skipsAlignment = true),
    'cluster2=': (method) => (clustering = parseChoice(CLUSTERINGS)(method)),
    stable: () => (request.order = 'input'),
    group: () => (request.order = 'tree'),
    'perm=': (order) => refuseReplicate('-perm', order !== 'none'),
    'perturb=': (seed) => refuseReplicate('-perturb', Number(seed) !== 0),
    'threads=': (count) => (request.threads = parseThreads(count)),
    'maxhours=': (hours) => (request.timeLimitSeconds = 3600 * parseNumber(hours) || undefined),
    quiet: () => (request.quiet = true),
    'log=': (path) => (request.log = { path }),
    'loga=': (path) => (request.log = { path, appends: true }),
  };
  for (const [name, output] of Object.entries(FORMATS)) {
    followed[name] = () => Object.assign(main, { title: undefined }, output);
    followed[`${name}out=`] = (path) => request.outputs.push({ ...output, path });
  }
  const [operand] = readArguments(
    args.map(withClusterSpeltOut),
    { followed, strategy: STRATEGY, scoring: SCORING, refused: REFUSED },
    onNote,
  );
  if (text !== undefined) return text;
  if (args.length === 0 && process.stdin.isTTY) return title + USAGE;
  if (operand !== undefined)
    throw new InputError(`"${operand}" follows no option; name the input with -in or -align`);

  if (makesTree) Object.assign(request, { skipsAlignment: true, clustering, treesOut: [main.path ?? '-'] });
  if (request.skipsAlignment) request.outputs = [];
  else if (main.path !== undefined || request.outputs.length === 0) request.outputs.push(main);
  if (isVersion5) Object.assign(request, { lineWidth: 80, keptSymbols: 'all' });
  else Object.assign(request, { letterCase: 'upper', threads: request.threads ?? 1 });
  if (profiles.some((path) => (path !== undefined) !== mergesProfiles))
    throw new InputError('-profile, -in1 and -in2 go together');
  return mergesProfiles
    ? { ...request, sequences: undefined, alignments: profiles as string[] }
    : { ...request, sequences: request.sequences ?? '-' };
}

/** Pipelines look for each version's own spelling of its name. */
const dialectOf = (title: string): Dialect => ({
  parse: (args, onNote) =>
    parse(`${title} (exalign ${VERSION}, which takes the options of Edgar's program)\n`, args, onNote),
  textFile: STANDARD_OUTPUT,
  standsFor: 'MUSCLE v3.8.31 and 5.1',
});

export const MUSCLE = dialectOf('muscle 5.1');
export const MUSCLE_3 = dialectOf('MUSCLE v3.8.31');
