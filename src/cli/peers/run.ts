// Does what another aligner's command line asks, by the model alone: such a caller has no use for a proof.
import { appendFileSync, statSync, writeFileSync } from 'node:fs';
import { InputError } from '../../errors.js';
import { formatInPieces } from '../../formats/write.js';
import type { ExtendOptions } from '../../msa/extend/given-alignments.js';
import { treeOrder } from '../../msa/records/tree-order.js';
import { byWhat, describeFamily } from '../../report/verdict.js';
import { affordableResources, expectThreads } from '../../runtime/node/limits.js';
import { GAP, type Sequence, type SequenceType } from '../../sequence.js';
import { oneLine, tell } from '../exit.js';
import { checkOutputs, isPath, writeOutput, writeResult } from '../output.js';
import { writeAll } from '../streams.js';
import { alignAll, extend, mergeAlong, type Aligned } from './alignments.js';
import { CLUSTAL_OMEGA } from './clustalo.js';
import { distanceTable, type Distances } from './distances.js';
import { hasLetters, haveOneWidth, inGivenOrder, readInputs, type Inputs } from './inputs.js';
import { compactMapOf, mapOf } from './mafft-files.js';
import { MAFFT } from './mafft.js';
import { MUSCLE, MUSCLE_3 } from './muscle.js';
import { leafNames, withNamesFor, withShortName } from './names.js';
import type { Dialect, Request, Say } from './request.js';
import { treeOf } from './trees.js';

const DIALECTS: Record<string, Dialect> = {
  mafft: MAFFT,
  linsi: MAFFT,
  muscle: MUSCLE,
  muscle3: MUSCLE_3,
  clustalo: CLUSTAL_OMEGA,
};

export async function runPeer(program: string, args: readonly string[]): Promise<void> {
  const dialect = DIALECTS[program];
  try {
    await follow(dialect, args);
  } catch (error) {
    // Some pipelines learn a program's version from its answer to a wrong command.
    if (error instanceof InputError) error.message += ` (exalign stands in for ${dialect.standsFor})`;
    throw error;
  }
}

async function follow(dialect: Dialect, args: readonly string[]): Promise<void> {
  const messages: string[] = [];
  const request = dialect.parse(args, (note) => messages.push(note));
  if (typeof request === 'string') return writeAll(dialect.textFile, request);
  for (const note of messages) tell(request, note);
  const say: Say = (message) => {
    messages.push(message);
    tell(request, message);
  };
  checkFiles(request);
  say(`exalign: ${await produce(await readInputs(request, say), request, say)}`);
  const { log } = request;
  if (log)
    (log.appends ? appendFileSync : writeFileSync)(
      log.path,
      messages.map((line) => `${oneLine(line)}\n`).join(''),
    );
}

function checkFiles(request: Request): void {
  const { outputs, treesOut = [], distances, tree, alignments, keepsOldFiles } = request;
  const results = [...outputs.map(({ path }) => path), ...treesOut, distances?.path];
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
  if (tree !== undefined && alignments.length > 0)
    throw new InputError('a guide tree cannot be followed when adding to an alignment');
}

/** Writes all that is asked for, and says what it did. */
async function produce(inputs: Inputs, request: Request, say: Say): Promise<string> {
  const { type, given } = inputs;
  const { treesOut = [], distances, order } = request;
  if (request.takesEmptyInput && !given.some(hasLetters)) {
    writeRows(given, type, request, say);
    return 'the input has no letters to align';
  }
  const threads = request.threads && Math.min(request.threads, affordableResources().threads);
  if (threads) expectThreads(threads);
  const options = { type, threads, timeLimitSeconds: request.timeLimitSeconds, onWarning: say };
  const mustAlign = !request.skipsAlignment || (distances && !measuresInput(inputs, distances));
  const aligned = mustAlign ? await alignInputs(inputs, request, options) : undefined;
  const rows = aligned ? inGivenOrder(aligned.rows, inputs) : given;

  const sortsRows = order === 'tree' && inputs.alignments.length === 0;
  const tree =
    aligned?.tree ?? (sortsRows || treesOut.length > 0 ? await treeOf(rows, request, options) : '');
  const sorted = sortsRows ? treeOrder(leafNames(rows, request), tree).map((i) => rows[i]) : rows;
  const oldCount = request.putsAddedFirst ? rows.length - inputs.sequences.length : 0;
  writeRows([...sorted.slice(oldCount), ...sorted.slice(0, oldCount)], type, request, say);
  writeTrees(tree, request);
  if (aligned?.columns) writeMap(inputs, aligned.columns, request);
  if (distances) writeDistances(rows, inputs, distances);

  const family = describeFamily(rows.length, type);
  return aligned
    ? `${family} aligned ${byWhat(aligned.ending ?? {})}, in ${rows[0].letters.length} columns`
    : `${family} compared, and not aligned`;
}

function alignInputs(inputs: Inputs, request: Request, options: ExtendOptions): Promise<Aligned> {
  if (inputs.alignments.length === 0) return alignAll(inputs, request, options);
  return request.tree === undefined
    ? extend(inputs, request, options)
    : mergeAlong(request.tree, inputs, options);
}

function writeRows(rows: readonly Sequence[], type: SequenceType, request: Request, say: Say): void {
  const { lineWidth, countsResidues } = request;
  for (const { path, format, title } of request.outputs) {
    const named = withNamesFor(format, rows, request, say);
    const style = { type, title, lineWidth, countsResidues, paint: caseFor(type, request) };
    writeResult(path, () => (rows.length > 0 ? formatInPieces(named, format, style) : []));
  }
}

function writeTrees(tree: string, { treesOut = [], leaves }: Request): void {
  // MAFFT writes bare numbers without branch lengths.
  for (const path of treesOut) writeOutput(path, leaves === 'numbers' ? tree.replace(/:[^,)]+/g, '') : tree);
}

/** Clustal Omega measures an input as it stands, if it is aligned already. */
const measuresInput = ({ given }: Inputs, { dealigns }: Distances): boolean =>
  !dealigns && haveOneWidth(given) && given.some(({ letters }) => letters.includes(GAP));

function writeDistances(rows: readonly Sequence[], inputs: Inputs, distances: Distances): void {
  // Beside a profile, only the added sequences are measured.
  const count = inputs.sequences.length || rows.length;
  const measured = (measuresInput(inputs, distances) ? inputs.given : rows).slice(-count).map(withShortName);
  writeOutput(distances.path, () => distanceTable(measured, inputs.type, distances));
}

function writeMap({ sequences, type }: Inputs, columns: readonly Int32Array[], request: Request): void {
  const { map } = request;
  if (!map) return;
  const inCase = caseFor(type, request);
  const added = sequences
    .filter(hasLetters)
    .map((record) => ({ ...record, letters: inCase(record.letters) }));
  writeOutput(map.path, () => (map.isCompact ? compactMapOf : mapOf)(added, columns));
}

function caseFor(type: SequenceType, { letterCase }: Request): (letters: string) => string {
  if (!letterCase) return (letters) => letters;
  if (letterCase === 'lower for nucleotides' && type === 'dna') return (letters) => letters.toLowerCase();
  return (letters) => letters.toUpperCase();
}
