import { MAX_MODEL_CELLS } from '../memory.js';
import type { Matches, Reading } from './pair-table.js';
import type { Model, Models } from './model.js';
import { DEEP_COLUMNS, matchesOf, read } from './network.js';
import { closenessOfPair } from '../tree/closeness.js';
import { bandFor, CLOSE, findAnchors } from '../profile/anchors.js';
import { cellCount, fittedBand, type Band } from '../profile/band.js';
import { heaviestChain, mergeAlong, renumbered, type Chain, type Merge } from '../profile/merge.js';
import {
  consensusOf,
  mergeProfiles,
  sliceConsensus,
  sliceProfile,
  type Consensus,
  type Profile,
} from '../profile/profile.js';
import { joinStrayEnds } from './stray-ends.js';

/** How far from its nearest anchor an end of a sequence may still lie, as an exon does beyond an intron. */
const MAX_INTRON = 20000;
/** Both sides may have left an insertion out of their consensus. From this length on, it gets a second look. */
const LEAST_INSERTION = 10;
/** A profile is read anew once its weight has grown by this factor. */
const STALE_GROWTH = 1.15;

/** A consensus that may serve several merges. */
interface Side extends Consensus {
  readings?: Map<Model, Reading>;
}

type KeptSide = Side & { staleWeight: number };

const sideOf = (profile: Profile): KeptSide => ({
  ...consensusOf(profile),
  readings: new Map(),
  staleWeight: STALE_GROWTH * profile.weight,
});

function readingOf(model: Model, side: Side): Reading {
  const reading = side.readings?.get(model) ?? read(model, side);
  side.readings?.set(model, reading);
  return reading;
}

/** How much of an overhang can still meet the other side's. */
const reachOf = (overhang: number): number => (overhang < 16 ? 64 : 2 * overhang + MAX_INTRON);

/** Aligns two profiles by the model, for the most matches that are right in expectation. */
export class ProfileAligner {
  /** Most merges add a few rows to a deep profile, which hardly changes it. */
  private readonly kept = new Map<Profile, KeptSide>();

  constructor(private readonly models: Models) {}

  merge(first: Profile, second: Profile): Merge {
    return this.mergeSides(consensusOf(first), consensusOf(second));
  }

  /** The merge and its profile. The two that are given are used up. */
  unite(first: Profile, second: Profile): { merge: Merge; part: Profile } {
    const [firstSide, secondSide] = [this.takeSide(first), this.takeSide(second)];
    const merge = this.mergeSides(firstSide, secondSide);
    const [heavier, places] =
      first.weight < second.weight ? [secondSide, merge.second] : [firstSide, merge.first];
    const profile = mergeProfiles(first, second, merge);
    if (profile.weight < heavier.staleWeight)
      this.kept.set(profile, { ...heavier, profile, columns: renumbered(heavier.columns, places) });
    return { merge, part: profile };
  }

  /** The probable matches of a pair. */
  posteriors(first: Consensus, second: Consensus): Matches {
    const { alphabet } = first.profile;
    const closeness = closenessOfPair(alphabet, first.codes, second.codes);
    return this.matchesIn(first, second, closeness, bandFor(alphabet, first.codes, second.codes, closeness));
  }

  private takeSide(profile: Profile): KeptSide {
    const side = this.kept.get(profile) ?? sideOf(profile);
    this.kept.delete(profile);
    return side;
  }

  private mergeSides(first: Side, second: Side): Merge {
    const chain = this.chainOf(
      first,
      second,
      closenessOfPair(first.profile.alphabet, first.codes, second.codes),
    );
    joinStrayEnds(chain, first.codes, second.codes);
    for (let n = 0; n < chain.length; n++) chain[n] = (n & 1 ? second : first).columns[chain[n]];
    const whole = this.withInsertions(chain, first.profile, second.profile);
    return mergeAlong(whole, first.profile.width, second.profile.width);
  }

  /** Aligns what both sides have left between two matches, if it is surely related. */
  private withInsertions(chain: Chain, first: Profile, second: Profile): Chain {
    const found: [link: number, matches: Chain][] = [];
    for (let link = 0; link <= chain.length && chain.length > 0; link += 2) {
      const top = link === 0 ? 0 : chain[link - 2] + 1;
      const left = link === 0 ? 0 : chain[link - 1] + 1;
      const bottom = link === chain.length ? first.width : chain[link];
      const right = link === chain.length ? second.width : chain[link + 1];
      if (Math.min(bottom - top, right - left) < LEAST_INSERTION) continue;
      const sides = [sliceProfile(first, top, bottom), sliceProfile(second, left, right)] as const;
      if (findAnchors(first.alphabet, sides[0].codes, sides[1].codes).length === 0) continue;
      const matches = this.chainOf(...sides, CLOSE);
      found.push([link, matches.map((place, n) => sides[n & 1].columns[place] + (n & 1 ? left : top))]);
    }
    return found.reduceRight(
      (all, [link, matches]) => all.slice(0, link).concat(matches, all.slice(link)),
      chain,
    );
  }

  private chainOf(first: Side, second: Side, closeness: number): Chain {
    const [rows, columns] = [first.codes.length, second.codes.length];
    if (rows === 0 || columns === 0) return [];
    const { anchors, band } = bandFor(first.profile.alphabet, first.codes, second.codes, closeness);
    const within = (top: number, left: number, bottom: number, right: number): Chain =>
      this.chainOf(sliceConsensus(first, top, bottom), sliceConsensus(second, left, right), closeness).map(
        (place, n) => place + (n & 1 ? left : top),
      );

    if (anchors.length > 0) {
      const [a, b, lastA, lastB] = [...anchors.slice(0, 2), ...anchors.slice(-2)];
      const [top, left] = [Math.max(0, a - reachOf(b)), Math.max(0, b - reachOf(a))];
      const bottom = Math.min(rows, lastA + reachOf(columns - lastB));
      const right = Math.min(columns, lastB + reachOf(rows - lastA));
      if (bottom - top + right - left < (rows + columns) / 2) return within(top, left, bottom, right);
      if (cellCount(band) > MAX_MODEL_CELLS || rows + columns > 10 * MAX_INTRON) {
        const middle = 2 * (anchors.length >> 2);
        const [x, y] = [anchors[middle], anchors[middle + 1]];
        return within(0, 0, x, y).concat(x, y, within(x + 1, y + 1, rows, columns));
      }
    }

    return heaviestChain(this.matchesIn(first, second, closeness, { anchors, band }), columns);
  }

  private matchesIn(
    first: Side,
    second: Side,
    closeness: number,
    { anchors, band }: { anchors: Chain; band: Band },
  ): Matches {
    const [rows, columns] = [first.codes.length, second.codes.length];
    const isQuick = closeness >= CLOSE || Math.max(rows, columns) > DEEP_COLUMNS;
    const model = isQuick ? this.models.quick : this.models.deep;
    const fitted = fittedBand(band, anchors, MAX_MODEL_CELLS);
    return matchesOf(model, readingOf(model, first), readingOf(model, second), closeness, fitted);
  }
}
