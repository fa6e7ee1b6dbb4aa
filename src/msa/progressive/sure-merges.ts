// Aligning all pairs of clades pays only where the model is in doubt, so each merge that was put off is first tried.
import type { Meter } from '../../runtime/meter.js';
import { mayFold } from '../model/depth.js';
import type { Models } from '../model/model.js';
import { ProfileAligner } from '../model/profile-aligner.js';
import { sideOf } from '../model/side.js';
import type { Merge } from '../profile/merge.js';
import { mergeProfiles } from '../profile/profile.js';
import type { Edge } from '../tree/spanning-tree.js';
import { uniteClades, type Clade } from './progressive.js';

/**
 * A merge stands if no more than this share of its matches is expected to be wrong. Genes and other DNA are better
 * off with any that is worth a try. Tuned on fold 0 and on simulated families.
 */
const MOST_DOUBT = { protein: 0.08, dna: 1, reads: 0.08, folded: -Infinity };
/** Below this closeness hardly any is so sure. */
const LEAST_CLOSENESS = 0.3;

/** Folded RNAs gain most from all pairs. Sides that share less than this of their columns are reads of something longer. */
const WHOLE_SHARE = 0.75;

const kindOfRnaMerge = ({ first, second, width }: Merge): 'reads' | 'folded' =>
  first.length + second.length - width < WHOLE_SHARE * width ? 'reads' : 'folded';

/** Makes the merges along `cuts` that the model is sure of. Gives the clades that are left, and the cuts between them. */
export async function mergeWhereSure(
  given: readonly Clade[],
  cuts: readonly Edge[],
  models: Models,
  meter: Meter,
): Promise<{ clades: Clade[]; cuts: Edge[] }> {
  if (given.length <= 2) return { clades: [...given], cuts: [...cuts] };
  const { type } = given[0].profile.alphabet;
  const sides = new Map(given.map((clade) => [clade, sideOf(clade.profile)]));
  const isRna = mayFold(models, [...sides.values()]);
  const aligner = new ProfileAligner(models);
  let clades = [...given];
  const left: Edge[] = [];
  for (const cut of cuts) {
    const [first, second] = [cut.from, cut.to].map((end) =>
      clades.find(({ members }) => members.includes(end))!,
    );
    const isWorthATry = cut.closeness >= LEAST_CLOSENESS && clades.length > 2 && !meter.aborted;
    const merge = isWorthATry && aligner.merge(sides.get(first)!, sides.get(second)!);
    if (merge && merge.doubt <= MOST_DOUBT[isRna ? kindOfRnaMerge(merge) : type]) {
      const part = mergeProfiles(first.profile, second.profile, merge);
      const united = uniteClades([first, second], { part, columns: [merge.first, merge.second] });
      sides.set(united, sideOf(part));
      clades = clades.flatMap((clade) => (clade === first ? united : clade === second ? [] : clade));
    } else left.push(cut);
    if (meter.due) await meter.rest();
  }
  return { clades, cuts: left };
}
