// In a tandem duplication a gap fits almost equally well anywhere along one copy, so sequences that are placed one by
// one would each put it somewhere else. Those that have a gap of the same length nearby agree on one place.
import { LEAST_INSERTION } from '../model/long-insertions.js';
import type { Places } from '../profile/insertions.js';

/** A sequence's `start`-th letter is the first that is inserted, or the first after a deletion. */
interface Indel {
  sequence: number;
  start: number;
  /** The first column that it comes before or skips. */
  column: number;
  /** The letters inserted, or less than 0 for columns skipped. */
  size: number;
}

/** Shorter indels of one length often are separate events. */
const LEAST_SIZE = 6;
/** A second event is less likely than so many mismatches, plus this share of the letters that a move passes. */
const [FREE_MISMATCHES, MISMATCH_SHARE] = [4, 0.15];

function longIndelsOf(own: Places, sequence: number): Indel[] {
  const indels: Indel[] = [];
  for (let x = 0, last = -1; x < own.length; x++) {
    if ((own[x] & 1) === 0) continue;
    const size = last < 0 ? 0 : x - last - ((own[x] - own[last]) >> 1);
    const isPure = x === last + 1 || own[x] === own[last] + 2;
    if (isPure && Math.abs(size) >= LEAST_SIZE)
      indels.push({ sequence, start: last + 1, column: (own[last] >> 1) + 1, size });
    last = x;
  }
  return indels;
}

/** Moves an indel to another column, if the letters between lie side by side and fit about as well afterwards. */
function slide(
  own: Places,
  codes: Uint8Array,
  letters: Uint8Array,
  { start, column, size }: Indel,
  target: number,
): void {
  const [inserted, skipped] = [Math.max(size, 0), Math.max(-size, 0)];
  const placeAt = (x: number, site: number): number => {
    const unmoved = column + x - start;
    return unmoved < site
      ? 2 * unmoved + 1
      : unmoved < site + inserted
        ? 2 * site
        : 2 * (unmoved - inserted + skipped) + 1;
  };
  const [from, to] = [start + Math.min(0, target - column), start + inserted + Math.max(0, target - column)];
  if (from < 1 || to >= own.length) return;
  const isMismatch = (x: number, place: number): number => place & 1 & +(letters[place >> 1] !== codes[x]);
  let loss = 0;
  for (let x = from - 1; x <= to; x++) {
    if (own[x] !== placeAt(x, column)) return;
    loss += isMismatch(x, placeAt(x, target)) - isMismatch(x, own[x]);
  }
  if (loss > Math.min(FREE_MISMATCHES, Math.abs(size) / 4) + MISMATCH_SHARE * Math.abs(target - column))
    return;
  for (let x = from; x < to; x++) own[x] = placeAt(x, target);
}

/** Changes the places where they lie. `letters` has the commonest code in each of the alignment's columns. */
export function agreeOnGaps(
  places: readonly Places[],
  codesOf: (sequence: number) => Uint8Array,
  letters: Uint8Array,
): void {
  const indels = places.flatMap(longIndelsOf).sort((a, b) => a.size - b.size || a.column - b.column);
  for (let first = 0, end = 1; first < indels.length; first = end++) {
    const { size } = indels[first];
    while (
      indels[end]?.size === size &&
      indels[end].column - indels[end - 1].column <= Math.abs(size) + 2 * LEAST_INSERTION
    )
      end++;
    const target = indels[(first + end - 1) >> 1].column;
    for (const indel of indels.slice(first, end))
      slide(places[indel.sequence], codesOf(indel.sequence), letters, indel, target);
  }
}
