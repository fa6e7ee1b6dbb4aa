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
  /** Whether bounds come from the histogram of `F`. Otherwise a layer is one value of `f`. */
  widensLayers: boolean;
}

const FIRST_SHARE = 1 / 8;
const LEAST_SHARE = 1 / 128;

/**
 * The share of the stored nodes that the next layer starts from. Any constant share keeps the I/O for each
 * expansion constant (Theorem 1 of Hatem, Burns and Ruml 2018). Recursion multiplies a layer by a factor
 * that depends on the domain, so the last layer steers the share towards a doubling of the search.
 */
export function nextShare(stored: number, last: LayerPlan | undefined): number {
  if (!last) return FIRST_SHARE;
  const growth = Math.max(stored / last.stored - 1, 1 / 2);
  return Math.min(Math.max(last.share / growth, LEAST_SHARE), 1);
}

/** The least bound that takes in `wanted` open nodes, or all of them, by the buckets' histograms of `F`. */
export function boundForCount(buckets: readonly Bucket[], wanted: number): number {
  const bars = buckets
    .flatMap(({ open, sample }) => sample.map((F) => ({ F, nodes: open / sample.length })))
    .sort((a, b) => a.F - b.F);
  let nodes = 0;
  return (bars.find((bar) => (nodes += bar.nodes) >= wanted) ?? bars.at(-1))?.F ?? 0;
}
