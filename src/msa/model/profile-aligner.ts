import { findStretches } from '../profile/anchors.js';
import { mergeAlong, renumbered, type Merge, type Rectangle } from '../profile/merge.js';
import {
  consensusOf,
  mergeProfiles,
  sliceProfile,
  type Consensus,
  type Profile,
} from '../profile/profile.js';
import { matchCount, type Stretch } from '../profile/stretches.js';
import { columnsShared, regionsToRealign, type Region } from './long-insertions.js';
import type { Models } from './model.js';
import { Pair } from './pair.js';
import type { Matches } from './pair-table.js';
import { sideOf, type Side } from './side.js';
import { CLOSE } from './windows.js';

/** A profile is read anew once its weight has grown by this factor. */
const STALE_GROWTH = 1.15;

export interface DoubtedMerge extends Merge {
  /** The share of the matched columns that are expected to be wrong. */
  doubt: number;
}

interface KeptSide {
  side: Side;
  staleWeight: number;
}

/** Aligns two profiles by the model, for the most matches that are right in expectation. */
export class ProfileAligner {
  /** Most merges add a few rows to a deep profile, which hardly changes it. */
  private readonly kept = new Map<Profile, KeptSide>();

  constructor(private readonly models: Models) {}

  merge(first: Side, second: Side): DoubtedMerge {
    const pair = new Pair(this.models, first, second);
    const { matched, doubt } = pair.bestMatches();
    const [rows, columns] = [first.profile.width, second.profile.width];
    const isClose = (): boolean => pair.closeness >= CLOSE;
    for (const region of matched.length > 0
      ? regionsToRealign(matched, rows, columns, isClose).reverse()
      : []) {
      const found = this.realign(region, first.profile, second.profile);
      if (matchCount(found) > region.matches) matched.splice(region.from, region.to - region.from, ...found);
    }
    const sharedIn = (unmatched: Rectangle): number =>
      columnsShared(unmatched, first.profile, second.profile, isClose);
    // Quicker than a spread.
    return Object.assign(mergeAlong(matched, rows, columns, sharedIn), { doubt });
  }

  /** The merge and its profile. The two that are given are used up. */
  unite(first: Profile, second: Profile): { merge: Merge; part: Profile } {
    const firstKept = this.takeSide(first);
    const secondKept = this.takeSide(second);
    const merge = this.merge(firstKept.side, secondKept.side);
    const heavier = first.weight < second.weight ? secondKept : firstKept;
    const places = heavier === firstKept ? merge.first : merge.second;
    const profile = mergeProfiles(first, second, merge);
    // A consensus must follow its profile's ends, as when reads are tiled.
    const keepsEnds = places[0] === 0 && places.at(-1) === merge.width - 1;
    if (keepsEnds && profile.weight < heavier.staleWeight) {
      heavier.side.profile = profile;
      renumbered(heavier.side.columns, places, heavier.side.columns);
      this.kept.set(profile, heavier);
    }
    return { merge, part: profile };
  }

  /** The probable matches of a pair. */
  posteriors(first: Consensus, second: Consensus): Matches {
    return new Pair(this.models, first, second).posteriors();
  }

  private takeSide(profile: Profile): KeptSide {
    const kept = this.kept.get(profile) ?? {
      side: sideOf(profile),
      staleWeight: STALE_GROWTH * profile.weight,
    };
    this.kept.delete(profile);
    return kept;
  }

  /** The matches of a region's columns among themselves, if they are surely related. */
  private realign(
    { from, to, top, left, bottom, right }: Region,
    first: Profile,
    second: Profile,
  ): Stretch[] {
    const hasMatches = to > from;
    const [upper, lower] = [sliceProfile(first, top, bottom), sliceProfile(second, left, right)].map(
      (slice) => consensusOf(slice, hasMatches ? 0 : undefined),
    );
    const anchored = findStretches(first.alphabet, upper.codes, lower.codes);
    if (anchored.length === 0 && !hasMatches) return [];
    const { matched } = new Pair(this.models, upper, lower, hasMatches ? undefined : CLOSE).bestMatches(
      anchored,
    );
    return matched.map(({ x, y, length }) => ({ x: top + x, y: left + y, length }));
  }
}
