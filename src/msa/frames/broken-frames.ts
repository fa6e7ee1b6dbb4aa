// Tells whether an alignment of genes breaks their reading frames more often than another.
import type { Layout } from '../layout.js';
import { translate } from '../records/genetic-codes.js';
import { reverseComplement } from '../records/strands.js';
import { innerStops, lengthOf, longestBetween } from './reading.js';

/** This code stops only at TAA and TAG, so genes of mitochondria and mycoplasmas are open in it too. */
const LENIENT_CODE = 4;
const STOP_CHANCE = 2 / 64;
/** The share of a gene's letters that are open, and of a family's rows that are genes. The rest may be flanks or errors. */
const MOSTLY = 0.75;
/** Short RNAs are often open by chance. */
const MAX_CHANCE = 1e-3;

function longestOpenLetters(letters: string): number {
  const whole = { start: 0, end: letters.length };
  const frames = innerStops(translate(letters, LENIENT_CODE, 1));
  return Math.max(...frames.map((stops) => lengthOf(longestBetween(stops, whole))));
}

function areOpenFrames(sequences: readonly string[]): boolean {
  let [genes, chance] = [0, 1];
  for (const letters of sequences) {
    const open = longestOpenLetters(letters);
    if (open < MOSTLY * letters.length) continue;
    genes++;
    chance *= Math.min(1, 3 * (1 - STOP_CHANCE) ** (open / 3));
  }
  return genes >= MOSTLY * sequences.length && chance <= MAX_CHANCE;
}

/** The inner gaps whose length is no multiple of three. */
function countBreaks({ columns }: Layout): number {
  let breaks = 0;
  for (const row of columns)
    for (let x = 1; x < row.length; x++) if ((row[x] - row[x - 1]) % 3 !== 1) breaks++;
  return breaks;
}

/** False unless the nucleotides are open reading frames, on either strand. */
export function breaksMoreFrames(sequences: readonly string[], layout: Layout, than: Layout): boolean {
  if (countBreaks(layout) <= countBreaks(than)) return false;
  const distinct = [...new Set(sequences)];
  return areOpenFrames(distinct) || areOpenFrames(distinct.map(reverseComplement));
}
