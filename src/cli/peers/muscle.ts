// The command lines of MUSCLE 3 (Edgar 2004) and MUSCLE 5 (Edgar 2022), which do not clash.
import { InputError } from '../../errors.js';
import type { OutputFormat } from '../../formats/names.js';
import { VERSION } from '../../version.js';
import { parseThreads } from '../options.js';
import { STANDARD_OUTPUT } from '../streams.js';
import { parseChoice, parseNumber } from '../values.js';
import { readArguments } from './arguments.js';
import type { Dialect, Request } from './request.js';

/** In capitals, since Debian's Biopython refuses a program that says "muscle 5". */
const TITLE = `MUSCLE 5.1 (exalign ${VERSION}, which takes its options and those of MUSCLE v3.8.31)\n`;

const HELP = `${TITLE}
Usage: muscle -align INPUT -output OUTPUT     or -super5 INPUT
       muscle -in INPUT -out OUTPUT
       muscle -profile -in1 ALIGNMENT -in2 ALIGNMENT -out OUTPUT

Input    -seqtype TYPE -nt -amino -usetree FILE -guidetreein FILE
Output   -fasta -clw -clwstrict -msf -phyi -phys, or each with a file, as in -clwout FILE
         -stable -group -tree1 FILE -tree2 FILE -guidetreeout FILE
Running  -threads N -maxhours X -quiet -log FILE -loga FILE

Options that choose a strategy or tune scores are accepted, but exalign's model aligns.
`;

const STRATEGY = `maxiters= maxtrees= maxmb= diags diags1 diags2 diaglength= diagmargin= diagbreak= maxdiagbreak=
  anchors noanchors anchorspacing= minbestcolscore= minsmoothscore= smoothscoreceil= smoothwindow= cluster1= cluster2=
  distance= distance1= distance2= root1= root2= weight= weight1= weight2= sueff= objscore= brenner dimer le sp sv spn
  refine refinew refinewindow= core nocore verbose consiters= refineiters=`;

const SCORING =
  'gapopen= gapextend= gapopen2= gapextend2= center= hydro= hydrofactor= termgaps= termgapsfull termgapshalf termgapshalflonger';

const REFUSED = {
  'use "exalign align --matrix"': 'matrix',
  'use "exalign align --report"': 'html htmlout',
  'use "exalign score"': 'spscore scorefile ppscore',
  'use "exalign align --tree-out"': 'maketree cluster clusteronly',
  'exalign makes one alignment; "exalign align --confidence" says what to trust': `stratified diversified replicates
    resample maxgapfract minconf disperse maxcc efa_explode efastats fa2efa addconfseq letterconf`,
  'exalign has no such input or output': 'profdb sw computeweights distmx1 distmx2 hmmin hmmout',
};

const FORMATS: Record<string, OutputFormat> = {
  fasta: 'fasta',
  clw: 'clustal',
  clwstrict: 'clustal',
  msf: 'msf',
  phyi: 'phylip',
  phys: 'phylip',
};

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

function parse(args: readonly string[], onNote: (note: string) => void): Request | string {
  const request: Request = { alignments: [], outputs: [], letterCase: 'upper', order: 'tree' };
  const main: Request['outputs'][number] = { format: 'fasta' };
  const profiles: (string | undefined)[] = [undefined, undefined];
  let text: string | undefined;
  let [isVersion5, mergesProfiles] = [false, false];
  const followed: Record<string, (value: string) => unknown> = {
    'help h': () => (text = HELP),
    version: () => (text = TITLE),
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
  for (const [name, format] of Object.entries(FORMATS)) {
    followed[name] = () => (main.format = format);
    followed[`${name}out=`] = (path) => request.outputs.push({ path, format });
  }
  const [operand] = readArguments(
    args,
    { followed, strategy: STRATEGY, scoring: SCORING, refused: REFUSED },
    onNote,
  );
  if (text !== undefined) return text;
  if (args.length === 0 && process.stdin.isTTY) return HELP;
  if (operand !== undefined)
    throw new InputError(`"${operand}" follows no option; name the input with -in or -align`);

  if (main.path !== undefined || request.outputs.length === 0) request.outputs.push(main);
  if (isVersion5) request.lineWidth = 80;
  else request.threads ??= 1;
  if (profiles.some((path) => (path !== undefined) !== mergesProfiles))
    throw new InputError('-profile, -in1 and -in2 go together');
  return mergesProfiles
    ? { ...request, sequences: undefined, alignments: profiles as string[] }
    : { ...request, sequences: request.sequences ?? '-' };
}

export const MUSCLE: Dialect = { parse, textFile: STANDARD_OUTPUT };
