import type { Team } from '../../runtime/team.js';
import type { Layout } from '../layout.js';
import type { Models } from '../model/model.js';
import { pairPosteriors, posteriorObjective } from '../model/posteriors.js';
import { alignProgressively } from './incumbent.js';
import { makeRoom, type Places } from '../profile/insertions.js';
import { consensusOf, type Consensus, type Profile } from '../profile/profile.js';

/** The least of penalties, so that what has no match shares columns. */
const GAPS = { open: 0, extend: 1, endOpen: 0, endExtend: 0 };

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
  const consensus = profiles.map((profile) => consensusOf(profile));
  const lengths = consensus.map(({ codes }) => codes.length);
  const objective = await posteriorObjective(
    await pairPosteriors(models, consensus, team),
    lengths,
    GAPS,
    team,
  );
  if (!objective) return undefined;
  const layout = await alignProgressively(objective, team.meter);
  return (
    layout &&
    makeRoom(
      consensus.map((own, n) => placesAround(own, layout.columns[n])),
      layout.width,
    )
  );
}
