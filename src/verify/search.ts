// Walks every alignment, column by column, for as long as the tables say that it can reach a target.
import { sum, tooLarge } from './certificate.js';
import type { Check } from './family.js';

/** A waiting node takes about 64 bytes, and four for each sequence. */
const MAX_WAITING_BYTES = 2 ** 29;
/** Work counts the factors that are looked up. One node can have 2^k columns to try, and cannot be left halfway. */
const [WORK_PER_STEP, MAX_NODE_WORK] = [2 ** 16, 2 ** 25];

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

/** A place as a key, with two characters for each of its numbers. */
export type Node = string;

export function placeOf(node: Node): number[] {
  const place = [];
  for (let at = 0; at < node.length; at += 2)
    place.push(node.charCodeAt(at) + (node.charCodeAt(at + 1) << 16));
  return place;
}

interface Options {
  /** Only the best so many nodes of each layer are expanded. Such a search can find an alignment, but rule out none. */
  beam?: number;
  /** Hears a node's edges after all that lead to it. */
  onEdge?: (from: Node, to: Node) => void;
}

/** Returns whether it has found an alignment that reaches the target. */
export function* search(
  { lengths, factors, target }: Lattice,
  { beam, onEdge }: Options = {},
): Check<boolean> {
  const points = factors.map(({ indices }) => new Float64Array(2 ** indices.length));
  const endingWith = lengths.map((): number[] => []);
  factors.forEach(({ indices }, n) => endingWith[indices[indices.length - 1]].push(n));
  // By the number of letters aligned: each node's spare, which is how far above the target it may still end.
  const layers = new Map<number, Map<Node, number>>();
  const allLetters = sum(lengths);
  const maxWaiting = MAX_WAITING_BYTES / (64 + 4 * lengths.length);
  // The characters of the child that is being chosen.
  const next = new Array<number>(2 * lengths.length).fill(0);
  let node = String.fromCharCode(...next);
  let [place, letters, waiting, work] = [placeOf(node), 0, 1, 0];

  /** Turns each factor's points into what each move loses against its best one, and returns the sum of the best. */
  function rateMoves(): number {
    let total = 0;
    factors.forEach((factor, n) => {
      const positions = factor.indices.map((i) => place[i] >> 1);
      const last = factor.indices.reduce((move, i, bit) => move + ((place[i] & 1) << bit), 0);
      factor.rate(positions, last, points[n]);
      const best = points[n].reduce((a, b) => Math.max(a, b));
      for (let move = 0; move < points[n].length; move++) points[n][move] = best - points[n][move];
      total += best;
    });
    return total;
  }

  function addChild(spare: number, advanced: number): void {
    if (!layers.has(letters + advanced)) layers.set(letters + advanced, new Map());
    const [child, layer] = [String.fromCharCode(...next), layers.get(letters + advanced)!];
    const known = layer.get(child);
    if (known === undefined && ++waiting > maxWaiting) throw tooLarge('its search');
    if (known === undefined || spare > known) layer.set(child, spare);
    onEdge?.(node, child);
  }

  /** Decides whether sequence i advances. No loss is negative, so part of a column can rule out all of it. */
  function extend(i: number, spare: number, advanced: number): void {
    if (i === lengths.length) return advanced > 0 ? addChild(spare, advanced) : undefined;
    if ((work += 1 + endingWith[i].length) > MAX_NODE_WORK) throw tooLarge('its search');
    const position = place[i] >> 1;
    for (let advance = 0; advance <= 1 && position + advance <= lengths[i]; advance++) {
      const code = 2 * (position + advance) + advance;
      next[2 * i] = code & 0xffff;
      next[2 * i + 1] = code >> 16;
      let left = spare;
      for (const n of endingWith[i]) {
        const { indices } = factors[n];
        let move = 0;
        for (let bit = 0; bit < indices.length; bit++) move += (next[2 * indices[bit]] & 1) << bit;
        left -= points[n][move];
      }
      if (left >= 0) extend(i + 1, left, advanced + advance);
    }
  }

  layers.set(0, new Map([[node, rateMoves() - target]]));
  for (; letters < allLetters; layers.delete(letters++)) {
    const layer = layers.get(letters);
    if (!layer) continue;
    for (const [waitingNode, spare] of beam ? [...layer].sort((a, b) => b[1] - a[1]).slice(0, beam) : layer) {
      if ((work += factors.length) > WORK_PER_STEP) {
        yield { stage: 'search', share: letters / allLetters };
        work = 0;
      }
      [node, place] = [waitingNode, placeOf(waitingNode)];
      rateMoves();
      extend(0, spare, 0);
    }
    waiting -= layer.size;
  }
  return layers.has(allLetters);
}
