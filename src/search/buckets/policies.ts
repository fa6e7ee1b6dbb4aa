import type { Bucket } from './bucket.js';

/** How a layer was chosen. */
export interface LayerPlan {
  bound: number;
  /** The nodes stored when it began, and the share of them that it set out to expand. */
  stored: number;
  share: number;
}

/** All that tells the algorithms on the bucket engine apart. */
export interface Policy {
  /** An expansion keeps the successors within the bound, or within this much of their parent. */
  cutoff: number;
  /** The share of the stored nodes that the next layer starts from. Without it a layer is one value of `f`. */
  nextShare?(stored: number, last: LayerPlan | undefined): number;
}

export const HBDDD: Policy = { cutoff: Infinity };

/** Expanding half of what is stored keeps the I/O for each expansion constant (Theorem 1 of the paper). */
export const PEDAL: Policy = { cutoff: Infinity, nextShare: () => 1 / 2 };

const FIRST_SHARE = 1 / 8;
const LEAST_SHARE = 1 / 256;
const WANTED_GROWTH = 1;

/**
 * Under partial expansion nearly every stored node stays open, and one may lead to a long chain of new ones.
 * So the share is not fixed, but steered by the last layer so that the search doubles.
 */
export function partialExpansion(cutoff: number): Policy {
  return {
    cutoff,
    nextShare(stored, last) {
      if (!last) return FIRST_SHARE;
      const growth = Math.max(stored / last.stored - 1, WANTED_GROWTH / 2);
      return Math.min(Math.max((last.share * WANTED_GROWTH) / growth, LEAST_SHARE), 1);
    },
  };
}

/** The least bound that takes in `wanted` open nodes, or all of them, by the buckets' histograms of `F`. */
export function boundForCount(buckets: readonly Bucket[], wanted: number): number {
  const bars = buckets
    .flatMap(({ open, sample }) => sample.map((F) => ({ F, nodes: open / sample.length })))
    .sort((a, b) => a.F - b.F);
  let nodes = 0;
  return (bars.find((bar) => (nodes += bar.nodes) >= wanted) ?? bars.at(-1))?.F ?? 0;
}
