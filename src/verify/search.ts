// Walks every alignment, column by column, for as long as the tables say that it can reach a target.
import { range, sum, tooLarge } from './certificate.js';
import type { Check } from './family.js';

const MAX_WAITING_NODES = 2 ** 23;
const MAX_LENGTH = 2 ** 15 - 1;

/** The table of a few of the sequences. A move of theirs has a bit for each one that advances. */
export interface Factor {
  /** In rising order. */
  indices: number[];
  /** Writes the most that they can still earn by each move, from these positions and after the move `last`. */
  rate(positions: readonly number[], last: number, points: Float64Array): void;
}

export interface Lattice {
  lengths: number[];
  factors: Factor[];
  /** What an alignment must earn, in all factors together. */
  target: number;
  /** What they earn for a point. */
  unit: number;
  /** How many were filled. */
  cells: number;
}

/** A place, with a character for each of its numbers. */
export type Node = string;

/** Returns whether some alignment reaches the target. `onEdge` hears a node's edges after all that lead to it. */
export function* search(
  { lengths, factors, target }: Lattice,
  onEdge?: (from: Node, to: Node) => void,
): Check<boolean> {
  if (lengths.some((length) => length > MAX_LENGTH)) throw tooLarge('its sequences');
  const points = factors.map(({ indices }) => new Float64Array(2 ** indices.length));
  const endingWith = lengths.map((_, i) =>
    range(factors.length).filter((n) => factors[n].indices.at(-1) === i),
  );
  // By the number of letters aligned: each node's spare, which is how far above the target it may still end.
  const layers = range(sum(lengths) + 1).map(() => new Map<Node, number>());
  const next = lengths.map(() => 0);
  let [node, letters, waiting] = [String.fromCharCode(...next), 0, 1];

  /** Turns each factor's points into what each move loses against its best one, and returns the sum of the best. */
  function rateMoves(): number {
    let total = 0;
    factors.forEach((factor, n) => {
      const codes = factor.indices.map((i) => node.charCodeAt(i));
      const last = codes.reduce((move, code, bit) => move + ((code & 1) << bit), 0);
      factor.rate(
        codes.map((code) => code >> 1),
        last,
        points[n],
      );
      const best = points[n].reduce((a, b) => Math.max(a, b));
      for (let move = 0; move < points[n].length; move++) points[n][move] = best - points[n][move];
      total += best;
    });
    return total;
  }

  /** Decides whether sequence i advances. No loss is negative, so part of a column can rule out all of it. */
  function extend(i: number, spare: number, advanced: number): void {
    if (i === lengths.length) {
      if (advanced === 0) return;
      const [child, layer] = [String.fromCharCode(...next), layers[letters + advanced]];
      const known = layer.get(child);
      if (known === undefined && ++waiting > MAX_WAITING_NODES) throw tooLarge('its search');
      if (known === undefined || spare > known) layer.set(child, spare);
      return onEdge?.(node, child);
    }
    const position = node.charCodeAt(i) >> 1;
    for (let advance = 0; advance <= 1 && position + advance <= lengths[i]; advance++) {
      next[i] = 2 * (position + advance) + advance;
      let left = spare;
      for (const n of endingWith[i]) {
        const { indices } = factors[n];
        let move = 0;
        for (let bit = 0; bit < indices.length; bit++) move += (next[indices[bit]] & 1) << bit;
        left -= points[n][move];
      }
      if (left >= 0) extend(i + 1, left, advanced + advance);
    }
  }

  layers[0].set(node, rateMoves() - target);
  for (let expanded = 0; letters < layers.length - 1; letters++) {
    for (const [waitingNode, spare] of layers[letters]) {
      waiting--;
      if (expanded++ % 256 === 0) yield { stage: 'search', share: letters / layers.length };
      node = waitingNode;
      rateMoves();
      extend(0, spare, 0);
    }
    layers[letters].clear();
  }
  return layers[letters].size > 0;
}
