// One guide tree cannot suit a mosaic, such as isoforms that each have other exons: rows that share an exon may meet
// only after it has been placed twice. Such a region is aligned again, along a tree of its own.
// The numbers were tuned on simulated isoforms.
import type { Layout } from '../layout.js';
import type { Range } from '../model/features.js';
import { LEAST_INSERTION } from '../model/long-insertions.js';
import { rareKmerLength } from '../records/alphabet.js';
import { codesOf, type Family } from '../records/family.js';
import { rowsByColumn } from './regions.js';

/** Wider regions are left as they are. */
const [WIDEST_SHARE, WIDEST_REGION] = [0.7, 3000];
/** So many k-mers must lie in two places. */
const LEAST_TORN = 4;
/** A region ends at so many columns in a row that this share of the fullest column's rows have. */
const [SOLID_COLUMNS, SOLID_SHARE] = [3, 0.8];
const HASH_BASE = 0x2f0b4c87;
/** In place of a row: some row has the k-mer twice. */
const REPEATED = -1;

/** The columns spanned by each k-mer that rows have once each, but far apart. */
function tornKmers(family: Family, { columns }: Layout): Range[] {
  const { alphabet, codes: all } = family;
  const k = rareKmerLength(alphabet, all.length ** 2);
  const bits = Math.ceil(Math.log2(2 * all.length));
  const [hashes, lastRows, firstColumns, lastColumns] = [0, 1, 2, 3].map(() => new Int32Array(2 ** bits));
  const torn: number[] = [];
  let oldest = 1;
  for (let n = 0; n < k; n++) oldest = Math.imul(oldest, HASH_BASE);
  for (let row = 1; row <= family.size; row++) {
    const [codes, own] = [codesOf(family, row - 1), columns[row - 1]];
    for (let x = 0, hash = 0, known = 0; x < codes.length; x++) {
      hash = (Math.imul(hash, HASH_BASE) + codes[x] - (x < k ? 0 : Math.imul(oldest, codes[x - k]))) | 0;
      known = codes[x] < alphabet.size ? known + 1 : 0;
      if (known < k) continue;
      let slot = Math.imul(hash, HASH_BASE) >>> (32 - bits);
      while (lastRows[slot] !== 0 && hashes[slot] !== hash) slot = (slot + 1) % hashes.length;
      const column = own[x - (k >> 1)];
      if (lastRows[slot] === 0) firstColumns[slot] = lastColumns[slot] = column;
      const wasTorn = lastColumns[slot] - firstColumns[slot] >= LEAST_INSERTION;
      hashes[slot] = hash;
      lastRows[slot] = lastRows[slot] === row || lastRows[slot] === REPEATED ? REPEATED : row;
      firstColumns[slot] = Math.min(firstColumns[slot], column);
      lastColumns[slot] = Math.max(lastColumns[slot], column);
      if (!wasTorn && lastColumns[slot] - firstColumns[slot] >= LEAST_INSERTION) torn.push(slot);
    }
  }
  return torn
    .filter((slot) => lastRows[slot] !== REPEATED)
    .map((slot) => [firstColumns[slot], lastColumns[slot] + 1]);
}

/** The regions round torn k-mers. */
function regionsOf(kmers: readonly Range[], layout: Layout): Range[] {
  const { width } = layout;
  const rows = rowsByColumn(layout);
  const least = SOLID_SHARE * rows.reduce((most, count) => Math.max(most, count));
  const isSolid = (start: number): boolean =>
    rows.subarray(start, start + SOLID_COLUMNS).every((count) => count >= least);
  const regions: { from: number; to: number; kmers: number }[] = [];
  for (const [first, last] of kmers.toSorted((a, b) => a[0] - b[0])) {
    if (first >= (regions.at(-1)?.to ?? 0)) {
      let from = first;
      while (from > (regions.at(-1)?.to ?? 0) && !isSolid(from - SOLID_COLUMNS)) from--;
      regions.push({ from, to: last, kmers: 0 });
    }
    const region = regions.at(-1);
    region.to = Math.max(region.to, last);
    while (region.to < width && !isSolid(region.to)) region.to++;
    region.kmers++;
  }
  return regions
    .filter(
      ({ from, to, kmers }) =>
        kmers >= LEAST_TORN && to - from <= Math.min(WIDEST_SHARE * width, WIDEST_REGION),
    )
    .map(({ from, to }): Range => [from, to]);
}

export function mosaicRegions(family: Family, layout: Layout): Range[] {
  const kmers = family.size > 2 ? tornKmers(family, layout) : [];
  return kmers.length < LEAST_TORN ? [] : regionsOf(kmers, layout);
}
