import { expect, test } from 'vitest';
import { align } from 'exalign';

const named = (...letters) => letters.map((letters, i) => ({ name: `s${i}`, letters }));
const GENES = named('ATGAAATGGTGTCAACCGTTA', 'ATGAAGTGGCAGCCGTTA', 'ATGAAGTGGTGCCAGCCATTA');

test('a matrix for proteins is warned of on nucleotides alone', async () => {
  const warningsOf = async (options) => {
    const warnings = [];
    await align(GENES, { ...options, onWarning: (warning) => warnings.push(warning) });
    return warnings;
  };
  for (const options of [{ preset: 'pam250' }, { matrix: 'blosum62' }])
    expect(await warningsOf(options)).toEqual([expect.stringMatching(/is a matrix for proteins/)]);
  for (const options of [{ preset: 'dna' }, { preset: 'pam250', codon: true }])
    expect(await warningsOf(options)).toEqual([]);
});

test('of mixed types, the rarer is the one to remove', async () => {
  const protein = { name: 'odd', letters: 'MKVLEEFPQWILKPE' };
  await expect(align([...GENES, protein])).rejects.toThrow('remove "odd"');
  await expect(align([protein, { ...protein, name: 'twin' }, GENES[0]])).rejects.toThrow('remove "s0"');
});

test('under a named score, the stages before the proof tell their share', async () => {
  const stages = new Set();
  await align(GENES, { preset: 'accurate', onShare: (share, stage) => share > 0 && stages.add(stage) });
  expect([...stages].slice(0, 3)).toEqual(['match probabilities', 'merges by the score', 'refining']);
});
