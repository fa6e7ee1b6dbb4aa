import { InputError } from '../../errors.js';
import type { Sequence } from '../../sequence.js';
import { ALPHABETS } from '../records/alphabet.js';
import { requireRoomForRows } from '../memory.js';
import { loadModels } from '../model/model.js';
import { typeOf } from '../objectives/resolve.js';
import { treeOfEdges } from '../tree/guide-tree.js';
import { closenessTable } from '../tree/closeness.js';
import { spanTable } from '../tree/spanning-tree.js';
import {
  checkAlignment,
  profileOfRows,
  widened,
  withTeamFor,
  type Extended,
  type ExtendOptions,
} from './given-alignments.js';
import { consensusOf } from '../profile/profile.js';
import { mergeClades } from '../progressive/progressive.js';

export type MergeOptions = ExtendOptions;
export type MergeResult = Extended;

/** Aligns alignments with each other by the model. Each keeps its columns, and the rows keep their order. */
export async function merge(
  alignments: readonly (readonly Sequence[])[],
  options: MergeOptions = {},
): Promise<MergeResult> {
  const startedAt = performance.now();
  if (alignments.length === 0) throw new InputError('there are no alignments to merge');
  alignments.forEach((rows, n) => checkAlignment(rows, `alignment ${n + 1}`));
  const type = typeOf(alignments.flat(), options);
  const profiles = alignments.map((rows) => profileOfRows(ALPHABETS[type], rows));
  const closeness = closenessTable(
    ALPHABETS[type],
    profiles.map((profile) => consensusOf(profile).codes),
  );
  const edges = spanTable(closeness, [...profiles.keys()]).sort((a, b) => b.closeness - a.closeness);
  const { width, columns } = await withTeamFor(options, (team) =>
    mergeClades(treeOfEdges(profiles.length, edges), profiles, loadModels(type), team.meter),
  );
  requireRoomForRows(alignments.flat().length, width, options.memoryBytes);
  const alignment = alignments.flatMap((rows, n) => widened(rows, columns[n], width));
  return { alignment, type, seconds: (performance.now() - startedAt) / 1000 };
}
