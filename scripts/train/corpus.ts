import { ALPHABETS } from '#exalign/msa/records/alphabet';
import { codesOf, familyOf, type Family } from '#exalign/msa/records/family';
import type { Layout } from '#exalign/msa/layout';
import type { Model } from '#exalign/msa/model/model';
import { countingUpTo } from '#exalign/msa/profile/merge';
import { ALIGN_SUBTREE, rowsOfClades } from '#exalign/msa/progressive/progressive';
import { closenessTable } from '#exalign/msa/tree/closeness';
import { Cutter } from '#exalign/msa/tree/cuts';
import { subtreeOf, treeOfEdges, type GuideTree } from '#exalign/msa/tree/guide-tree';
import { spanTable } from '#exalign/msa/tree/spanning-tree';
import { Meter } from '#exalign/runtime/meter';
import type { SequenceType } from '#exalign/sequence';
import { thinned, type Benchmark } from '../tune/families.js';

/** A family to draw examples from. */
export interface Lesson {
  benchmark: Benchmark;
  family: Family;
  closeness: Float32Array;
  weights: Float32Array;
  tree: GuideTree;
  /** Profiles are cut from this, so it should have the faults of the aligner's own. It may lack the last rows. */
  layout: Layout;
}

const MAX_SEQUENCES = 400;

export function lessonOf(whole: Benchmark, type: SequenceType): Lesson {
  const benchmark = thinned(whole, MAX_SEQUENCES);
  const family = familyOf(
    ALPHABETS[type],
    benchmark.sequences.map(({ letters }) => letters),
  );
  const members = benchmark.sequences.map((_, i) => i);
  const closeness = closenessTable(
    family.alphabet,
    members.map((i) => codesOf(family, i)),
  );
  const edges = spanTable(closeness, members).sort((a, b) => b.closeness - a.closeness);
  const [weights, tree] = [new Cutter(edges).weights(), treeOfEdges(family.size, edges)];
  return { benchmark, family, closeness, weights, tree, layout: benchmark.reference };
}

/** The lesson with all its sequences aligned by a model. */
export async function realigned(lesson: Lesson, model: Model): Promise<Lesson> {
  const { family, weights, tree } = lesson;
  const models = { quick: model, deep: model };
  const clade = await ALIGN_SUBTREE.run(
    { ...family, weights, models },
    subtreeOf(tree, 2 * family.size - 2),
    new Meter(),
  );
  const { width } = clade.profile;
  return { ...lesson, layout: rowsOfClades(family, [clade], { width, columns: [countingUpTo(width)] }) };
}
