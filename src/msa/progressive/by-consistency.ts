import type { Team } from '../../runtime/team.js';
import type { Layout } from '../layout.js';
import type { Models } from '../model/model.js';
import { pairPosteriors, posteriorObjective } from '../model/posteriors.js';
import { findIncumbent } from './incumbent.js';
import { consensusOf, type Profile } from './profile.js';

const GAPS = { open: 0, extend: 0, endOpen: 0, endExtend: 0 };

/** Makes room, after each column of a layout, for what any profile left out of its consensus there. */
function withInsertions(
  layout: Layout,
  profiles: readonly Profile[],
  consensus: readonly Int32Array[],
): Layout {
  // Site s lies before column s. What precedes a whole consensus lies just before its first column.
  const siteOf = (p: number, place: number): number =>
    place === 0 ? layout.columns[p][0] : layout.columns[p][place - 1] + 1;
  const leftOut = (p: number, place: number): number =>
    (consensus[p][place] ?? profiles[p].width) - (consensus[p][place - 1] ?? -1) - 1;
  const room = new Int32Array(layout.width + 1);
  consensus.forEach(({ length }, p) => {
    for (let place = 0; place <= length; place++)
      room[siteOf(p, place)] = Math.max(room[siteOf(p, place)], leftOut(p, place));
  });
  const siteStarts = new Int32Array(layout.width + 1);
  for (let site = 0; site < layout.width; site++) siteStarts[site + 1] = siteStarts[site] + room[site] + 1;
  const columns = consensus.map(({ length }, p) => {
    const places = new Int32Array(profiles[p].width);
    for (let place = 0, column = 0; place <= length; place++) {
      const [site, count] = [siteOf(p, place), leftOut(p, place)];
      for (let n = 0; n < count; n++)
        places[column++] = siteStarts[site] + (place === 0 ? room[site] - count : 0) + n;
      if (place < length) places[column++] = siteStarts[layout.columns[p][place] + 1] - 1;
    }
    return places;
  });
  return { width: siteStarts[layout.width] + room[layout.width], columns };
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
  const layout = await findIncumbent(objective, { signal: team.meter.signal });
  return (
    layout &&
    withInsertions(
      layout,
      profiles,
      consensus.map(({ columns }) => columns),
    )
  );
}
