import { ALPHABETS } from '#exalign/msa/records/alphabet';
import { codesOf, familyOf, type Family } from '#exalign/msa/records/family';
import type { Layout } from '#exalign/msa/layout';
import { USUAL_TRAITS, type Model, type Traits } from '#exalign/msa/model/model';
import { matchesOf, read } from '#exalign/msa/model/network';
import { mergeAlong, type Merge } from '#exalign/msa/profile/merge';
import { heaviestStretches, inColumns } from '#exalign/msa/profile/stretches';
import { traitsOf } from '#exalign/msa/model/traits';
import {
  consensusOf,
  consensusOfSequence,
  mergeProfiles,
  profileOfSequence,
  type Profile,
} from '#exalign/msa/profile/profile';
import { mergeUp } from '#exalign/msa/progressive/walk';
import { closenessOfPair, closenessTable } from '#exalign/msa/tree/closeness';
import { Cutter } from '#exalign/msa/tree/cuts';
import { treeOfEdges, type GuideTree } from '#exalign/msa/tree/guide-tree';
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
  traits: Traits;
}

const MAX_SEQUENCES = 200;
const BREAK_COST = 0.5;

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
  return { benchmark, family, closeness, weights, tree, layout: benchmark.reference, traits: USUAL_TRAITS };
}

/** The lesson with its traits, as a model finds them. */
export function measured(lesson: Lesson, model: Model): Lesson {
  const { family, benchmark, closeness } = lesson;
  const sides = benchmark.sequences.map((_, i) => consensusOfSequence(family.alphabet, codesOf(family, i)));
  return { ...lesson, traits: traitsOf(model, sides, closeness) };
}

/**
 * The lesson with all its sequences aligned by a model, in plain whole tables. The aligner's own short cuts are
 * left out, so that tuning them does not change what training gives.
 */
export async function realigned(lesson: Lesson, model: Model): Promise<Lesson> {
  const { family, weights, tree } = lesson;
  const unite = (first: Profile, second: Profile): { merge: Merge; part: Profile } => {
    const sides = [consensusOf(first), consensusOf(second)];
    const closeness = closenessOfPair(family.alphabet, sides[0].codes, sides[1].codes);
    const matches = matchesOf(model, read(model, sides[0]), read(model, sides[1]), closeness);
    const matched = heaviestStretches(matches, sides[1].codes.length, BREAK_COST);
    const merge = mergeAlong(
      inColumns(matched, sides[0].columns, sides[1].columns),
      first.width,
      second.width,
    );
    return { merge, part: mergeProfiles(first, second, merge) };
  };
  const profileOf = (leaf: number): Profile =>
    profileOfSequence(family.alphabet, codesOf(family, leaf), weights[leaf]);
  const { part, columns } = await mergeUp(tree, profileOf, { unite }, new Meter());
  return { ...lesson, layout: { width: part.width, columns } };
}
