import { expect, test } from 'vitest';
import { loadModels } from '#exalign/msa/model/model';
import { traitsOf } from '#exalign/msa/model/traits';
import { consensusOfSequence } from '#exalign/msa/profile/profile';
import { ALPHABETS, encode } from '#exalign/msa/records/alphabet';
import { closenessTable } from '#exalign/msa/tree/closeness';
import { lineage } from './evolved.js';

function traitsOfRows(rows) {
  const codes = rows.map((row) => encode(ALPHABETS.protein, row.replaceAll('-', '')));
  const sides = codes.map((own) => consensusOfSequence(ALPHABETS.protein, own));
  return traitsOf(loadModels('protein').quick, sides, closenessTable(ALPHABETS.protein, codes));
}

test.each([1, 2, 3])('gappiness rises with the true rate of insertions and deletions, seed %i', (seed) => {
  const { fresh, descend } = lineage('protein', seed);
  const [none, some, many] = [0, 0.03, 0.15].map(
    (indels) => traitsOfRows(descend(fresh(400), 24, 0.8, indels))[0],
  );
  expect(none).toBeLessThan(-0.4);
  expect(Math.abs(some)).toBeLessThan(0.4);
  expect(many).toBeGreaterThan(0.5);
});

test.each([1, 2, 3])('conserved motifs make a family patchy, seed %i', (seed) => {
  const { fresh, descend } = lineage('protein', seed);
  const root = fresh(400);
  const even = descend(root, 24, 0.8);
  const patchy = even.map((row) => row.replace(/./g, (letter, x) => (x % 50 < 25 ? root[x] : letter)));
  expect(traitsOfRows(even)[1]).toBeLessThan(-0.4);
  expect(traitsOfRows(patchy)[1]).toBeGreaterThan(0.4);
});

test('copies, and too few sequences to tell, are taken for usual', () => {
  const { fresh } = lineage('protein', 1);
  for (const rows of [new Array(9).fill(fresh(100)), [fresh(100), fresh(100)], ['M', 'K', 'W']])
    for (const trait of traitsOfRows(rows)) expect(trait).toBeCloseTo(0, 1);
});
