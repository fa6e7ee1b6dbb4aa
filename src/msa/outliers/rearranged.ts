// Which nucleotide sequences have their parts in another order or direction than the rest. No alignment can match those.
import { Landmarks, lengthOf, segmentsOf, WINDOW, type Segment } from '../records/landmarks.js';

/** Letters are counted from 1. */
export type Rearrangement =
  { reason: 'reversed' } | { reason: 'rotated' | 'inverted' | 'moved'; first: number; last: number };

type Order = Rearrangement | 'same' | 'unknown';

/** A first look takes so many landmarks, and searches so far for each. */
const GLANCE = { landmarks: 24, reach: 150 };
/** A part is long if it has this share of its sequence. */
const LONG = 0.02;
/** A rotated sequence breaks within this share of the reference's ends. */
const NEAR_END = 0.15;
const MOST_OF_IT = 0.6;
const NEARLY_LONGEST = 0.9;

const totalLength = (segments: readonly Segment[]): number =>
  segments.reduce((sum, segment) => sum + lengthOf(segment), 0);

const rangeOf = (segments: readonly Segment[]): { first: number; last: number } => ({
  first: segments[0].first.x + 1,
  last: segments.at(-1)!.last.x + WINDOW,
});

function orderOf(letters: string, reference: Landmarks): Order {
  const spacing = Math.max(WINDOW, Math.floor(letters.length / GLANCE.landmarks));
  const glance = reference.along(letters, spacing, Math.min(spacing, GLANCE.reach));
  if (glance.length === 0) return 'unknown';
  if (glance.every(({ y, isReversed }, n) => !isReversed && (n === 0 || y > glance[n - 1].y))) return 'same';

  const segments = segmentsOf(letters, reference);
  const isLong = (some: readonly Segment[]): boolean => totalLength(some) >= LONG * letters.length;
  const forward = segments.filter(({ first }) => !first.isReversed);
  const backward = segments.filter(({ first }) => first.isReversed);
  if (isLong(backward)) {
    const range = rangeOf(backward);
    const isWhole = !isLong(forward) && range.last - range.first > MOST_OF_IT * letters.length;
    return isWhole ? { reason: 'reversed' } : { reason: 'inverted', ...range };
  }
  if (!isLong(forward)) return 'unknown';

  const jump = forward.findIndex(({ first }, n) => n > 0 && first.y < forward[n - 1].first.y);
  if (jump < 0) return 'same';
  const [before, after] = [forward.slice(0, jump), forward.slice(jump)];
  const margin = WINDOW + NEAR_END * reference.length;
  const wraps = before.at(-1).last.y > reference.length - margin && after[0].first.y < margin;
  const shorter = totalLength(before) < totalLength(after) ? before : after;
  if (wraps && after.at(-1).first.y < before[0].first.y) return { reason: 'rotated', ...rangeOf(shorter) };
  const [moved] = [forward[jump - 1], forward[jump]].sort((a, b) => lengthOf(a) - lengthOf(b));
  return isLong([moved]) ? { reason: 'moved', ...rangeOf([moved]) } : 'same';
}

const agreementOf = (orders: readonly Order[]): number =>
  orders.reduce((sum, order) => sum + (order === 'same' ? 1 : order === 'unknown' ? 0 : -1), 0);

/** By the index of the sequence. */
export function findRearranged(sequences: readonly string[]): Map<number, Rearrangement> {
  if (sequences.length < 2) return new Map();
  const ordersFrom = (candidates: readonly string[]): Order[] => {
    const longest = candidates.reduce((most, { length }) => Math.max(most, length), 0);
    const reference = new Landmarks(candidates.find(({ length }) => length >= NEARLY_LONGEST * longest)!);
    return sequences.map((letters) => orderOf(letters, reference));
  };
  // The reference may itself be the odd one, so one of those that disagree with it gets a turn.
  let orders = ordersFrom(sequences);
  const differing = sequences.filter((_, i) => typeof orders[i] !== 'string');
  const unknown = sequences.filter((_, i) => orders[i] === 'unknown');
  if (differing.length > 1 || 2 * unknown.length > sequences.length) {
    const second = ordersFrom(differing.length > 1 ? differing : unknown);
    if (agreementOf(second) > agreementOf(orders)) orders = second;
  }
  return new Map(orders.flatMap((order, i) => (typeof order === 'string' ? [] : [[i, order] as const])));
}
