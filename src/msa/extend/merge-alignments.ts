import { InputError } from '../../errors.js';
import { withoutGaps, type Sequence } from '../../sequence.js';
import { ALPHABETS, type Alphabet } from '../records/alphabet.js';
import { allowanceForDistance, hasRoomForRows, needToMerge, shapeOf } from '../memory.js';
import { loadModels } from '../model/model.js';
import { typeOf } from '../objectives/resolve.js';
import { treeOfEdges, type GuideTree } from '../tree/guide-tree.js';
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
import { consensusOf, type Profile } from '../profile/profile.js';
import { mergeClades } from '../progressive/progressive.js';

export interface MergeOptions extends ExtendOptions {
  /** @internal The order of the merges. Its leaves are the alignments. */
  guideTree?: GuideTree;
}
export type MergeResult = Extended;

function treeOfProfiles(alphabet: Alphabet, profiles: readonly Profile[]): GuideTree {
  const closeness = closenessTable(
    alphabet,
    profiles.map((profile) => consensusOf(profile).codes),
  );
  const edges = spanTable(closeness, [...profiles.keys()]).sort((a, b) => b.closeness - a.closeness);
  return treeOfEdges(profiles.length, edges);
}

/** Aligns alignments with each other by the model. Each keeps its columns, and the rows keep their order. */
export async function merge(
  alignments: readonly (readonly Sequence[])[],
  options: MergeOptions = {},
): Promise<MergeResult> {
  const startedAt = performance.now();
  if (alignments.length === 0) throw new InputError('there are no alignments to merge');
  alignments.forEach((rows, n) => checkAlignment(rows, `alignment ${n + 1}`));
  const firstSequences = alignments.map(([row]) => withoutGaps(row).letters);
  const need = allowanceForDistance(firstSequences)(needToMerge(alignments.map(shapeOf)));
  const type = typeOf(alignments.flat(), options);
  const { width, columns } = await withTeamFor(need, options, (team) => {
    const profiles = alignments.map((rows) => profileOfRows(ALPHABETS[type], rows));
    const tree = options.guideTree ?? treeOfProfiles(ALPHABETS[type], profiles);
    return mergeClades(tree, profiles, loadModels(type), team.meter);
  });
  const hasRoom = hasRoomForRows({ rows: alignments.flat().length, width }, need, options);
  const alignment = alignments.flatMap((rows, n) => widened(rows, columns[n], width, hasRoom));
  return { alignment, type, seconds: (performance.now() - startedAt) / 1000 };
}
