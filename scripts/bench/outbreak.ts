// Made-up genomes like those of a surveillance programme: a small tree of lineages, and samples of them.
import { fixedRandom } from '#exalign/random';
import { GAP, type Sequence } from '#exalign/sequence';

export interface Sample extends Sequence {
  /** Its true row against the reference, without its insertions. */
  row: string;
}

interface Lineage {
  row: Buffer;
  /** By the column that they come before. */
  insertions: Map<number, string>;
}

// Roughly SARS-CoV-2: some 30 substitutions from the reference, and dropped amplicons in a third of the samples.
const LINEAGES = 60;
const SUBSTITUTIONS_PER_BRANCH = 6;
const PRIVATE_SUBSTITUTIONS = 4;
const DELETION_CHANCE = 0.35;
const INSERTION_CHANCE = 0.1;
const LONGEST_INDEL_CODONS = 4;
const DROPOUT_CHANCE = 0.35;
const LONGEST_DROPOUT_SHARE = 1 / 75;
const LONGEST_RAGGED_END_SHARE = 1 / 300;

/** The same length always gives the same reference, and the same samples without end. */
export function simulateOutbreak(length: number): { reference: Sequence; nextSample: () => Sample } {
  const random = fixedRandom();
  const below = (limit: number): number => Math.floor(random() * limit);
  const word = (size: number): string => Array.from({ length: size }, () => 'ACGT'[below(4)]).join('');
  const overwrite = (row: Buffer, letter: string, start: number, size: number): void =>
    void row.fill(letter, start, Math.min(length, start + size));

  function substituted(parent: Buffer, mean: number): Buffer {
    const row = Buffer.from(parent);
    for (let left = below(2 * mean + 1); left > 0; left--) {
      const column = below(length);
      const others = 'ACGT'.replace(String.fromCharCode(row[column]), '');
      if (others.length === 3) overwrite(row, others[below(3)], column, 1);
    }
    return row;
  }

  function descendantOf(parent: Lineage): Lineage {
    const row = substituted(parent.row, SUBSTITUTIONS_PER_BRANCH);
    const insertions = new Map(parent.insertions);
    const indelLength = (): number => 3 * (1 + below(LONGEST_INDEL_CODONS));
    if (random() < DELETION_CHANCE) overwrite(row, GAP, below(length), indelLength());
    if (random() < INSERTION_CHANCE) insertions.set(below(length), word(indelLength()));
    return { row, insertions };
  }

  const reference = { name: 'reference', letters: word(length) };
  const lineages: Lineage[] = [{ row: Buffer.from(reference.letters), insertions: new Map() }];
  while (lineages.length < LINEAGES) lineages.push(descendantOf(lineages[below(lineages.length)]));

  let count = 0;
  function nextSample(): Sample {
    const lineage = lineages[below(LINEAGES)];
    const bytes = substituted(lineage.row, PRIVATE_SUBSTITUTIONS);
    while (random() < DROPOUT_CHANCE) {
      const start = below(length);
      const end = Math.min(length, start + 1 + below(LONGEST_DROPOUT_SHARE * length));
      for (let column = start; column < end; column++)
        if (bytes[column] !== GAP.charCodeAt(0)) overwrite(bytes, 'N', column, 1);
    }
    const [first, end] = [0, 1].map(() => below(LONGEST_RAGGED_END_SHARE * length));
    overwrite(bytes, GAP, 0, first);
    overwrite(bytes, GAP, length - end, end);
    const row = bytes.toString('latin1');
    let letters = row;
    for (const [column, inserted] of [...lineage.insertions].sort((a, b) => b[0] - a[0])) {
      if (column > first && column < length - end)
        letters = letters.slice(0, column) + inserted + letters.slice(column);
    }
    return { name: `sample${++count}`, letters: letters.replaceAll(GAP, ''), row };
  }

  return { reference, nextSample };
}
