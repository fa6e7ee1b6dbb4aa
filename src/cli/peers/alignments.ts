// The ways in which a stand-in aligns: all from scratch, or round alignments that are given.
import { readText } from '../../formats/read.js';
import { withLettersOf } from '../../late-rows.js';
import { align } from '../../msa/align.js';
import { add } from '../../msa/extend/add.js';
import type { ExtendOptions } from '../../msa/extend/given-alignments.js';
import { merge } from '../../msa/extend/merge-alignments.js';
import type { AlignResult } from '../../msa/options.js';
import { GAP, type Sequence } from '../../sequence.js';
import { hasLetters, type Inputs } from './inputs.js';
import { newickOfMerges, treeOfGroups } from './mafft-files.js';
import { leafNames } from './names.js';
import type { Request } from './request.js';
import { withoutSymbols, withSymbolsOf } from './symbols.js';

export interface Aligned {
  /** The given alignments' rows, and then the sequences'. */
  rows: Sequence[];
  /** The guide tree, if one was made and is wanted. */
  tree?: string;
  /** For each added sequence that has letters, the column of each, or -1 where it was dropped. */
  columns?: Int32Array[];
  ending?: Pick<AlignResult, 'stoppedBy' | 'finishedByMatrix'>;
}

/** The records with their rows. An empty one has taken no part, and gets a row of gaps. */
function asRows(records: readonly Sequence[], rows: readonly Sequence[], width: number): Sequence[] {
  let next = 0;
  return records.map((record) =>
    hasLetters(record)
      ? withLettersOf(record, rows[next++], (row) => withSymbolsOf(record.letters, row))
      : { ...record, letters: GAP.repeat(width) },
  );
}

export async function alignAll(
  { sequences }: Inputs,
  request: Request,
  options: ExtendOptions,
): Promise<Aligned> {
  const names = leafNames(sequences, request);
  const leaves = sequences.map(({ letters }, i) => withoutSymbols({ name: names[i], letters }));
  let given = request.tree === undefined ? undefined : await readText(request.tree);
  if (given !== undefined && request.leaves) given = newickOfMerges(given, names);
  const { alignment, tree, ...ending } = await align(leaves.filter(hasLetters), {
    ...options,
    proof: false,
    tree: given,
    returnTree: request.order === 'tree' || request.treesOut !== undefined,
  });
  return { rows: asRows(sequences, alignment, alignment[0].letters.length), tree, ending };
}

/** Under a given tree, each sequence outside the groups is merged as a group of its own. */
export async function mergeAlong(
  treePath: string,
  { alignments, sequences, places }: Inputs,
  options: ExtendOptions,
): Promise<Aligned> {
  const records = [...alignments.flat(), ...sequences];
  const groups = [...alignments, ...sequences.map((sequence) => [sequence])]
    .map((rows) => rows.filter(hasLetters))
    .filter(({ length }) => length > 0);
  const placeOf = new Map(records.map((record, n) => [record, places[n]]));
  const members = groups.map((rows) => rows.map((row) => placeOf.get(row)!));
  const tree = treeOfGroups(await readText(treePath), members, records.length);
  const { alignment } = await merge(
    groups.map((rows) => rows.map(withoutSymbols)),
    { ...options, guideTree: tree },
  );
  return { rows: asRows(records, alignment, alignment[0].letters.length) };
}

export async function extend(
  { sequences, alignments }: Inputs,
  { keepLength }: Request,
  options: ExtendOptions,
): Promise<Aligned> {
  const plain = alignments.map((rows) => rows.map(withoutSymbols));
  const given = plain.length > 1 ? (await merge(plain, options)).alignment : plain[0];
  const filled = sequences.filter(hasLetters);
  const { alignment, columns, removedLetters } =
    filled.length > 0
      ? await add(filled.map(withoutSymbols), given, { ...options, onWarning: undefined, keepLength })
      : { alignment: given, columns: [], removedLetters: 0 };
  if (removedLetters > 0) options.onWarning?.(`--keeplength removed ${removedLetters} inserted letters`);

  const width = alignment[0].letters.length;
  const old = alignments
    .flat()
    .map((row, n) => ({ ...row, letters: withSymbolsOf(row.letters, alignment[n].letters) }));
  let next = 0;
  const added = sequences.map((sequence) => {
    const own = hasLetters(sequence) ? columns[next++] : [];
    const row = Buffer.alloc(width, GAP);
    own.forEach((column, x) => column >= 0 && (row[column] = sequence.letters.charCodeAt(x)));
    return { ...sequence, letters: row.toString() };
  });
  return { rows: [...old, ...added], columns };
}
