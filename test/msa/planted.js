// Families whose true alignment is known, of the kinds that a global score gets plainly wrong.
import { fixedRandom } from '#exalign/random';

const LETTERS = { dna: 'ACGT', protein: 'ARNDCQEGHILKMFPSTWYV' };

export function planter(type, seed) {
  const random = fixedRandom();
  for (let n = 0; n < 1000 * seed; n++) random();
  const below = (limit) => Math.floor(random() * limit);
  const letter = () => LETTERS[type][below(LETTERS[type].length)];
  /** Rows that each keep some ranges of one ancestor, with a share of their letters drawn anew. */
  const plant = (length, rows, changes = 0) => {
    const ancestor = Array.from({ length }, letter);
    return rows.map((ranges, i) => {
      const isKept = (x) => ranges.some(([from, to]) => x >= from && x < to);
      return {
        name: `s${i}`,
        letters: ancestor.map((own, x) => (!isKept(x) ? '-' : random() < changes ? letter() : own)).join(''),
      };
    });
  };
  return { below, plant };
}

const reads = (count, length, start) =>
  Array.from({ length: count }, start).map((from) => [[from, from + length]]);

export const KINDS = {
  'overlapping reads': [
    'dna',
    ({ plant, below }) =>
      plant(
        1500,
        [0, 1, 2, 3].map((n) => [[350 * n, 350 * n + 400 + below(50)]]),
        0.005,
      ),
  ],
  'overlapping proteins': [
    'protein',
    ({ plant, below }) => plant(400, [[[0, 220]], [[160 + below(30), 400]]], 0.05),
  ],
  'reads on a reference': [
    'dna',
    ({ plant, below }) => plant(3000, [[[0, 3000]], ...reads(40, 100, () => below(2900))], 0.01),
  ],
  'peptides on a protein': [
    'protein',
    ({ plant, below }) => plant(600, [[[0, 600]], ...reads(20, 40, () => below(560))], 0.03),
  ],
  'two amplicons': [
    'dna',
    ({ plant, below }) => plant(900, [[[0, 900]], ...reads(14, 150, () => 50 + 600 * below(2))], 0.02),
  ],
  'spliced transcripts': [
    'dna',
    ({ plant, below }) => {
      const exons = [0, 1, 2, 3, 4].map((n) => [100 + 600 * n, 170 + 600 * n + below(120)]);
      return plant(3000, [[[0, 3000]], exons, exons.toSpliced(1 + below(3), 1)], 0.003);
    },
  ],
  'a deletion near an end': [
    'dna',
    ({ plant, below }) =>
      plant(
        1500,
        [
          [[0, 1500]],
          [[0, 1500]],
          [
            [0, 35 + below(20)],
            [900, 1500],
          ],
        ],
        0.003,
      ),
  ],
  'genomes with long deletions': [
    'dna',
    ({ plant, below }) => {
      const rows = reads(5, 400, () => 500 + below(28000)).map(([[from, to]]) => [
        [below(200), from],
        [to, 30000 - below(200)],
      ]);
      return plant(30000, rows, 0.01);
    },
  ],
};
