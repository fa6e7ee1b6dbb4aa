// What becomes of long stretches that a first look leaves unmatched. A consensus leaves out the insertions that few
// rows have. Where the other side has letters to spare at or near one, the two may be one event, and that region is
// aligned again with all its columns. What is still unmatched then may be unrelated. The numbers were tuned on
// simulated duplications and exons.
import type { Rectangle } from '../profile/merge.js';
import { knownShare, type Profile } from '../profile/profile.js';
import type { Stretch } from '../profile/stretches.js';

/** Shorter insertions lie side by side as they come. */
export const LEAST_INSERTION = 10;
/** Unrelated insertions get columns of their own from this length on, until a site has so many times the new one's. */
const [LEAST_APART, MOST_APART] = [20, 6];

/** The stretches from `from` up to `to`, with so many matches, and the columns of both sides between those around them. */
export interface Region extends Rectangle {
  from: number;
  to: number;
  matches: number;
}

/** Each with the matches since the one before. */
function breaksOf(
  stretches: readonly Stretch[],
  rows: number,
  columns: number,
): { region: Region; since: number }[] {
  const breaks = [];
  for (let n = 0, top = 0, left = 0, since = 0; n <= stretches.length; n++) {
    const { x, y, length } = n < stretches.length ? stretches[n] : { x: rows, y: columns, length: 0 };
    if (x - top >= LEAST_INSERTION || y - left >= LEAST_INSERTION) {
      breaks.push({ region: { from: n, to: n, matches: 0, top, left, bottom: x, right: y }, since });
      since = 0;
    }
    since += length;
    top = x + length;
    left = y + length;
  }
  return breaks;
}

/** The length of an insertion that the first side may have at one break, and the second at the other. */
const sharedLength = (one: Region, other: Region): number =>
  Math.min(one.bottom - one.top, other.right - other.left);

/**
 * The regions in which both sides have an insertion. In a tandem duplication a gap can slide by its own length, so
 * with `slides` two insertions that lie no further apart than that make one region.
 */
export function regionsToRealign(
  stretches: readonly Stretch[],
  rows: number,
  columns: number,
  slides: () => boolean,
): Region[] {
  const breaks = breaksOf(stretches, rows, columns);
  const regions: Region[] = [];
  for (let n = 0; n < breaks.length; n++) {
    const { region } = breaks[n];
    const next = breaks.at(n + 1);
    const shared = next ? Math.max(sharedLength(region, next.region), sharedLength(next.region, region)) : 0;
    if (next && shared >= LEAST_INSERTION && next.since <= shared + 2 * LEAST_INSERTION && slides()) {
      regions.push({
        ...next.region,
        from: region.from,
        matches: next.since,
        top: region.top,
        left: region.left,
      });
      n++;
    } else if (sharedLength(region, region) >= LEAST_INSERTION) regions.push(region);
  }
  return regions;
}

/**
 * How many columns the unmatched parts of two sides share. It is as many as they can, which keeps the alignment narrow,
 * except in a close pair: there long parts of known letters are unrelated, as two different exons are.
 */
export function columnsShared(
  { top, left, bottom, right }: Rectangle,
  first: Profile,
  second: Profile,
  isClose: () => boolean,
): number {
  const shorter = Math.min(bottom - top, right - left);
  if (shorter < LEAST_APART || Math.max(bottom - top, right - left) > MOST_APART * shorter) return shorter;
  if (Math.min(knownShare(first, top, bottom), knownShare(second, left, right)) < 0.5 || !isClose())
    return shorter;
  // Nucleotides move apart by whole codons.
  return first.alphabet.type === 'dna' ? shorter % 3 : 0;
}
