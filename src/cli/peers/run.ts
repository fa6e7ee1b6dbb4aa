// Does what another aligner's command line asks, by the model alone: such a caller has no use for a proof.
import { appendFileSync, statSync, writeFileSync } from 'node:fs';
import { InputError } from '../../errors.js';
import type { OutputFormat } from '../../formats/names.js';
import { readText } from '../../formats/read.js';
import { checkNames, formatInPieces } from '../../formats/write.js';
import { align } from '../../msa/align.js';
import { add } from '../../msa/extend/add.js';
import type { ExtendOptions } from '../../msa/extend/given-alignments.js';
import { merge } from '../../msa/extend/merge-alignments.js';
import { treeOrder } from '../../msa/records/tree-order.js';
import { describeFamily } from '../../report/verdict.js';
import { affordableResources, expectThreads } from '../../runtime/node/limits.js';
import { distinctNames, GAP, type Sequence, type SequenceType } from '../../sequence.js';
import { oneLine, tell } from '../exit.js';
import { checkOutputs, isPath, writeOutput, writeResult } from '../output.js';
import { writeAll } from '../streams.js';
import { CLUSTAL_OMEGA } from './clustalo.js';
import { readInputs, type Inputs } from './inputs.js';
import { compactMapOf, mapOf, newickOfMerges, numberedName } from './mafft-files.js';
import { MAFFT } from './mafft.js';
import { MUSCLE } from './muscle.js';
import type { Dialect, Request } from './request.js';

const DIALECTS: Record<string, Dialect> = {
  mafft: MAFFT,
  linsi: MAFFT,
  muscle: MUSCLE,
  clustalo: CLUSTAL_OMEGA,
};

/** All three programs write strict PHYLIP. */
const PHYLIP_NAME_LENGTH = 10;

export async function runPeer(program: string, args: readonly string[]): Promise<void> {
  const messages: string[] = [];
  const request = DIALECTS[program].parse(args, (note) => messages.push(note));
  if (typeof request === 'string') return writeAll(DIALECTS[program].textFile, request);
  for (const note of messages) tell(request, note);
  const say = (message: string): void => {
    messages.push(message);
    tell(request, message);
  };
  checkFiles(request);
  const inputs = await readInputs(request, say);
  for (const { format } of request.outputs) {
    checkNames(withNamesFor(format, [...inputs.alignments.flat(), ...inputs.sequences], request), format);
  }

  const threads = request.threads && Math.min(request.threads, affordableResources().threads);
  if (threads) expectThreads(threads);
  const { type } = inputs;
  const options = { type, threads, timeLimitSeconds: request.timeLimitSeconds, onWarning: say };
  const { rows, writeSideFiles } = await (inputs.alignments.length > 0 ? extend : alignAll)(
    inputs,
    request,
    options,
  );
  for (const { path, format } of request.outputs) {
    const named = withNamesFor(format, rows, request);
    const { lineWidth, countsResidues } = request;
    const style = { type, lineWidth, countsResidues, paint: caseFor(type, request) };
    writeResult(path, () => formatInPieces(named, format, style));
  }
  writeSideFiles();
  say(
    `exalign: ${describeFamily(rows.length, type)} aligned by the learned model, in ${rows[0].letters.length} columns`,
  );
  const { log } = request;
  if (log)
    (log.appends ? appendFileSync : writeFileSync)(
      log.path,
      messages.map((line) => `${oneLine(line)}\n`).join(''),
    );
}

function checkFiles(request: Request): void {
  const { outputs, treesOut = [], tree, alignments, keepsOldFiles } = request;
  const results = [...outputs.map(({ path }) => path), ...treesOut];
  // These programs read all their input first, so pipelines have them overwrite it.
  checkOutputs([...results, request.map?.path, request.log?.path]);
  const old = results.find(
    (path) =>
      keepsOldFiles &&
      isPath(path) &&
      !path.startsWith('/dev/') &&
      statSync(path, { throwIfNoEntry: false })?.isFile(),
  );
  if (old) throw new InputError(`${old} exists; add --force to replace it`);
  if (
    (tree !== undefined || treesOut.length > 0) &&
    (alignments.length > 0 || request.groups !== undefined)
  ) {
    throw new InputError('a guide tree is neither read nor written when an alignment is given');
  }
}

interface Aligned {
  rows: Sequence[];
  writeSideFiles: () => void;
}

const hasLetters = ({ letters }: Sequence): boolean => letters !== '';

/** An empty record takes no part, and comes back as a row of gaps. */
function withEmptyRows(records: readonly Sequence[], rows: readonly Sequence[], width: number): Sequence[] {
  let next = 0;
  return records.map((record) => ({
    ...record,
    letters: hasLetters(record) ? rows[next++].letters : GAP.repeat(width),
  }));
}

async function alignAll({ sequences }: Inputs, request: Request, options: ExtendOptions): Promise<Aligned> {
  const { numbersTrees, treesOut = [] } = request;
  const names = numbersTrees ? sequences.map(numberedName) : distinctNames(sequences);
  const leaves = sequences.map(({ letters }, i) => ({ name: names[i], letters }));
  let given = request.tree === undefined ? undefined : await readText(request.tree);
  if (given !== undefined && numbersTrees) given = newickOfMerges(given, names);
  const returnTree = request.order === 'tree' || treesOut.length > 0;
  const { alignment, tree = '' } = await align(leaves.filter(hasLetters), {
    ...options,
    proof: false,
    tree: given,
    returnTree,
  });
  const rows = withEmptyRows(sequences, alignment, alignment[0].letters.length);
  return {
    rows: request.order === 'tree' ? treeOrder(names, tree).map((i) => rows[i]) : rows,
    writeSideFiles: () => treesOut.forEach((path) => writeOutput(path, tree)),
  };
}

async function extend(
  { sequences, alignments, type }: Inputs,
  request: Request,
  options: ExtendOptions,
): Promise<Aligned> {
  const { keepLength, map } = request;
  const given = alignments.length > 1 ? (await merge(alignments, options)).alignment : alignments[0];
  const filled = sequences.filter(hasLetters);
  const { alignment, columns, removedLetters } =
    filled.length > 0
      ? await add(filled, given, { ...options, onWarning: undefined, keepLength })
      : { alignment: given, columns: [], removedLetters: 0 };
  if (removedLetters > 0) options.onWarning?.(`--keeplength removed ${removedLetters} inserted letters`);
  const old = alignment.slice(0, given.length);
  const added = withEmptyRows(sequences, alignment.slice(given.length), alignment[0].letters.length);
  const mapped = filled.map((record) => ({ ...record, letters: caseFor(type, request)(record.letters) }));
  return {
    rows: request.putsAddedFirst ? [...added, ...old] : [...old, ...added],
    writeSideFiles: () =>
      map && writeOutput(map.path, () => (map.isCompact ? compactMapOf : mapOf)(mapped, columns)),
  };
}

function caseFor(type: SequenceType, { letterCase }: Request): (letters: string) => string {
  if (!letterCase) return (letters) => letters;
  if (letterCase === 'lower for nucleotides' && type === 'dna') return (letters) => letters.toLowerCase();
  return (letters) => letters.toUpperCase();
}

function withNamesFor(
  format: OutputFormat,
  rows: readonly Sequence[],
  { nameLength }: Request,
): readonly Sequence[] {
  const length = nameLength ?? (format === 'phylip' ? PHYLIP_NAME_LENGTH : undefined);
  if (format === 'fasta' || length === undefined) return rows;
  return rows.map((row) => ({ ...row, name: [...row.name].slice(0, length).join('') }));
}
