import type { Team } from '../../runtime/team.js';
import type { Layout, Subalignment } from '../layout.js';
import { looksLikeGenes, mayFold } from '../model/depth.js';
import { shiftCostsFor } from '../model/gap-costs.js';
import type { Models } from '../model/model.js';
import { pairPosteriors, POINTS_OF_CERTAINTY, posteriorObjective } from '../model/posteriors.js';
import { sideOf } from '../model/side.js';
import { makeRoom, type Places } from '../profile/insertions.js';
import type { Matches } from '../profile/matches.js';
import { mergeAlong } from '../profile/merge.js';
import { heaviestStretches, type Shifts } from '../profile/stretches.js';
import type { Consensus, Profile } from '../profile/profile.js';
import { mergeRows, singleton } from '../profile/subalignment.js';
import type { SparseObjective } from '../scoring/sparse-objective.js';
import { guideTreeUnder } from '../tree/similarity.js';
import { mergeUp, type Merger } from './walk.js';

const FREE_GAPS = { open: 0, extend: 0, endOpen: 0, endExtend: 0 };
/** Consistent probabilities are lower than a pair's own. Tuned on fold 0, on simulated families and on real exons. */
const BREAK_COSTS = { protein: 0, dna: 0.2, noGene: 0.05 };

/** Only long sequences show for certain that they are no genes. */
function breakCostFor(models: Models, consensus: readonly Consensus[]): number {
  const { type } = consensus[0].profile.alphabet;
  const isNoGene = type === 'dna' && !mayFold(models, consensus) && !looksLikeGenes(models, consensus);
  return BREAK_COSTS[isNoGene ? 'noGene' : type];
}

/** The mean probability of each match between the columns of two parts. */
function matchesBetween(objective: SparseObjective, first: Subalignment, second: Subalignment): Matches {
  const certainty = POINTS_OF_CERTAINTY * first.members.length * second.members.length;
  const found: number[] = [];
  objective.forEachColumnMatch(first, second, (a, b, points) => found.push(a, b, points / certainty));
  const places = new Int32Array(found);
  const probabilities = new Float32Array(places.buffer);
  for (let n = 2; n < found.length; n += 3) probabilities[n] = found[n];
  return { count: found.length / 3, places, probabilities };
}

/** The mean of the members that have a letter in each column. */
function shiftCostsIn({ members, columns, width }: Subalignment, byMember: readonly Float32Array[]): Shifts {
  const [sums, counts] = [new Float32Array(width), new Float32Array(width)];
  members.forEach((member, row) => {
    const [own, places] = [byMember[member], columns[row]];
    for (let x = 0; x < own.length; x++) {
      sums[places[x]] += own[x];
      counts[places[x]]++;
    }
  });
  return { costs: sums.map((sum, column) => sum / counts[column]) };
}

function mergerUnder(
  objective: SparseObjective,
  breakCost: number,
  shiftCosts: readonly Float32Array[],
): Merger<Subalignment> {
  return {
    unite(first, second) {
      const costs =
        shiftCosts.length > 0
          ? ([shiftCostsIn(first, shiftCosts), shiftCostsIn(second, shiftCosts)] as const)
          : undefined;
      const matched = heaviestStretches(
        matchesBetween(objective, first, second),
        second.width,
        breakCost,
        costs,
      );
      const merge = mergeAlong(matched, first.width, second.width);
      return { merge, part: mergeRows(first, second, merge) };
    },
  };
}

/** The places of all a profile's columns, given those of its consensus. What was left out follows its neighbour. */
function placesAround({ profile, columns }: Consensus, aligned: Int32Array): Places {
  const places = new Int32Array(profile.width).fill(2 * aligned[0]);
  columns.forEach((column, n) =>
    places.fill(2 * aligned[n] + 2, column, columns[n + 1]).set([2 * aligned[n] + 1], column),
  );
  return places;
}

/** Aligns profiles all at once, as the preset `accurate` does sequences. Gives nothing if the run is aborted. */
export async function alignByConsistency(
  models: Models,
  profiles: readonly Profile[],
  team: Team,
): Promise<Layout | undefined> {
  const consensus = profiles.map(sideOf);
  const lengths = consensus.map(({ codes }) => codes.length);
  const objective = await posteriorObjective(
    await pairPosteriors(models, consensus, team),
    lengths,
    FREE_GAPS,
    team,
  );
  const tree = objective && (await guideTreeUnder(objective, undefined, team.meter));
  if (!tree) return undefined;
  const merger = mergerUnder(objective, breakCostFor(models, consensus), shiftCostsFor(models, consensus));
  const { part, columns } = await mergeUp(tree, (leaf) => singleton(leaf, lengths[leaf]), merger, team.meter);
  return makeRoom(
    consensus.map((own, n) => placesAround(own, columns[n])),
    part.width,
  );
}
