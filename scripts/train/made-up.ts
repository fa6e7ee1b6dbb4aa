// The families that training makes for itself.
import { rowsOfLayout } from '#exalign/msa/layout';
import type { SequenceType } from '#exalign/sequence';
import { simulateFamily, translatedBack, type Ancestors } from '../simulate/families.js';
import { benchmarkOfRows, readSet, sample, type Benchmark } from '../tune/families.js';

export const SIMULATED = 'simulated';
export const TRANSLATED_BACK = 'translated back';

/** PREFAB's and Rfam's last sequences, without their alignments. */
export function readAncestors(): Ancestors {
  const [protein, dna] = ['training/prefab', 'training/rfam'].map((set) =>
    readSet(set).map(({ sequences }) => sequences.at(-1).letters.toUpperCase()),
  );
  return { protein, dna: dna.map((letters) => letters.replaceAll('U', 'T')) };
}

/** Training takes the seeds from 1 up. */
export function simulatedFamilies(
  type: SequenceType,
  seeds: readonly number[],
  ancestors: Ancestors,
): Benchmark[] {
  return seeds
    .map((seed) => benchmarkOfRows(SIMULATED, String(seed), simulateFamily(type, seed, ancestors)))
    .filter(({ sequences }) => sequences.length > 1);
}

/** Genes whose true alignment is that of their proteins' structures. */
export function translatedFamilies(count: number): Benchmark[] {
  return sample(readSet('training/homstrad'), count).map(({ name, sequences, reference, isCore }, seed) => {
    const rows = rowsOfLayout(
      reference,
      sequences.map(({ letters }) => letters.toUpperCase()),
    );
    const marked = rows.map((row, i) =>
      row.replace(/./g, (letter, column: number) => (isCore(i, column) ? letter : letter.toLowerCase())),
    );
    return benchmarkOfRows(TRANSLATED_BACK, name, translatedBack(marked, seed));
  });
}
