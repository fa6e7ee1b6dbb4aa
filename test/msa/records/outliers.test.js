import { expect, test, vi } from 'vitest';
import { align, readSequences } from '#exalign/index';
import { Outliers } from '#exalign/msa/outliers/outliers';
import { findRotations } from '#exalign/msa/records/circular';
import { reverseComplement } from '#exalign/msa/records/strands';
import { evolveFamily } from '../../../scripts/bench/evolve.js';
import { diceOf, evolveGenes, named, randomBases, withoutGaps } from '../../../scripts/bench/genes/coding.js';
import { needShared } from '../../helpers/needs.js';

const lettersOf = (records) => records.map(({ letters }) => letters);
const genomes = (count, length, divergence) =>
  lettersOf(evolveFamily({ type: 'dna', count, length, divergence }));
const rotatedBy = (letters, shift) => letters.slice(shift) + letters.slice(0, shift);
const near = (position) => expect.toSatisfy((found) => Math.abs(found - position) < 60);

test.for([false, true])('genes of other loci are named, and kept (codon: %s)', async (codon) => {
  const [own, [other], [third]] = [1, 2, 3].map((seed) =>
    evolveGenes(diceOf(seed), 14, 60, 15).map(withoutGaps),
  );
  const records = named([...own, other, third, own[0].slice(60, 120)]);
  const onWarning = vi.fn();
  const { alignment, outliers } = await align(records, { codon, proof: false, onWarning });
  expect(outliers).toEqual(['s15', 's16'].map((name) => ({ name, reason: 'unrelated' })));
  expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/unrelated.*: "s15", "s16"$/)]]);
  expect(lettersOf(alignment).map(withoutGaps)).toEqual(lettersOf(records));
});

test('a protein among globins is named, and no globin or fragment of one', async () => {
  const globins = (await readSequences('data/globins630.fasta')).filter(
    ({ name }, i) => i % 20 === 0 && /^(HB|MYG)/.test(name),
  );
  const [flavodoxin] = await readSequences('data/flavodoxins.fasta');
  const fragment = { name: 'fragment', letters: globins[3].letters.slice(40, 65) };
  const { outliers } = await align([...globins, flavodoxin, fragment], { proof: false, order: 'tree' });
  expect(outliers).toEqual([{ name: flavodoxin.name, reason: 'unrelated' }]);
});

test.for([
  ['inverted', (s) => s.slice(0, 1000) + reverseComplement(s.slice(1000, 1600)) + s.slice(1600), 1000, 1600],
  ['rotated', (s) => rotatedBy(s, s.length - 300), 1, 300],
  ['moved', (s) => s.slice(0, 500) + s.slice(2000, 2400) + s.slice(500, 2000) + s.slice(2400), 500, 900],
])('a part that is %s is named with its range, even in the first record', ([reason, change, first, last]) => {
  const family = genomes(6, 3000, 0.1);
  for (const odd of [0, 4]) {
    const { all } = new Outliers(named(family.with(odd, change(family[odd]))), 'dna');
    expect(all).toEqual([{ name: `s${odd + 1}`, reason, first: near(first), last: near(last) }]);
  }
});

test('a duplication, an inverted repeat, a deletion or a fragment is no rearrangement', () => {
  const [a, b, c, d, e] = genomes(5, 3000, 0.05);
  const family = [
    a,
    b.slice(0, 900) + b.slice(600),
    c + reverseComplement(c.slice(0, 300)),
    d.slice(0, 500) + d.slice(2000),
    e.slice(900, 1200),
  ];
  expect(new Outliers(named(family), 'dna').all).toEqual([]);
});

test('real genomes with terminal repeats and runs of N are in order', async (context) => {
  for (const virus of ['hiv', 'zika', 'mpox']) {
    const records = await readSequences(needShared(context, `data/genes/viruses/${virus}.fa`));
    expect(new Outliers(records, 'dna').all, virus).toEqual([]);
  }
});

test('circular genomes get their true start back, and records that lack it stay as they are', () => {
  const below = diceOf(1);
  const [first, ...others] = genomes(12, 16000, 0.2);
  const shifts = [1, 20, 15000, ...others.slice(3).map(() => below(15000))];
  const found = findRotations(named([first, ...others.map((letters, i) => rotatedBy(letters, shifts[i]))]));
  others.forEach(({ length }, i) => {
    const error = (found[i + 1] + shifts[i]) % length;
    expect(Math.min(error, length - error), `shift ${shifts[i]}`).toBeLessThan(8);
  });
  const partial = [first.slice(200, -300), first.slice(5000, 6000), randomBases(diceOf(2), 16000)];
  const acrossTheStart = first.slice(-400) + first.slice(0, 600);
  expect(findRotations(named([first, ...partial, acrossTheStart]))).toEqual([0, 0, 0, 0, 400]);
});

test('without `circular` a warning asks for it, and with it the rows agree', async () => {
  const plasmid = randomBases(diceOf(2), 600);
  const records = named([plasmid, plasmid, rotatedBy(plasmid, 250)]);
  const onWarning = vi.fn();
  await align(records, { proof: false, onWarning });
  expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/"s3" .*add --circular/)]]);
  const turned = { name: 's4', letters: reverseComplement(rotatedBy(plasmid, 100)) };
  const result = await align([...records, turned], { circular: true, adjustDirection: true });
  expect(lettersOf(result.alignment)).toEqual(Array(4).fill(plasmid));
  expect(result).toMatchObject({
    outliers: [],
    rotated: [
      { name: 's3', position: 351 },
      { name: 's4', position: 501 },
    ],
  });
});
