import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readAlignment, readSequences } from '#exalign/index';
import { detectType } from '#exalign/msa/records/sequence-type';
import { needShared } from '../helpers/needs.js';

function expectations(folder) {
  const lines = readFileSync(join(folder, 'EXPECT.tsv'), 'utf8').split('\n');
  return lines.filter((line) => /^[^#]/.test(line)).map((line) => line.split('\t'));
}

async function summarise(path) {
  const sequences = await readSequences(path);
  detectType(sequences);
  return {
    names: sequences.map(({ name }) => name).join(),
    letters: sequences.map(({ letters }) => letters.toUpperCase()).join(),
  };
}

test('inputs of kinds that broke other aligners are read or refused', async (context) => {
  const folder = needShared(context, 'formats/cases');
  const cases = expectations(folder);
  expect(cases.length).toBeGreaterThan(20);
  for (const [file, verdict, names, letters] of cases) {
    const path = join(folder, file);
    const reading = summarise(path);
    if (verdict === 'ok') expect(await reading, file).toEqual({ names, letters });
    else expect(await reading.catch(({ message }) => message.replace(path, '')), file).toMatch(names);
  }
});

test("other projects' test files are read as Biopython reads them", async (context) => {
  const folder = needShared(context, 'formats/public');
  const cases = expectations(folder);
  expect(cases.length).toBeGreaterThan(100);
  for (const [file, , , ids, md5, note] of cases) {
    const reading = summarise(join(folder, file));
    // Only this file tells its namesakes apart by their descriptions.
    if (note === 'duplicate ids' && !file.endsWith('dups.fasta')) {
      await expect(reading, file).rejects.toThrow(/duplicate name/);
      continue;
    }
    const { names, letters } = await reading;
    expect(names, file).toBe(ids.replaceAll(' ', '_'));
    // Biopython takes PIR's punctuation for residues.
    if (!note?.startsWith('non-letters'))
      expect(createHash('md5').update(letters).digest('hex'), file).toBe(md5);
  }
});

test.for(['paml_interleaved', 'fasta_dots', 'mega', 'maf', 'fasta_tree'])(
  '%s gives its true rows',
  async (kind, context) => {
    const folder = needShared(context, 'faults');
    const [rows, truth] = ['fa', 'true.fa'].map((ending) => readAlignment(join(folder, `${kind}.${ending}`)));
    expect(await rows).toEqual(await truth);
  },
);

test.for([
  ['data/ref1/original', '.seq', ['.msf']],
  ['data/balibase3-sample', '.tfa', ['.msf', '.xml']],
])('the files of each family in %s agree', async ([path, extension, others], context) => {
  const folder = needShared(context, path);
  const byName = async (file) =>
    new Map(
      (await readSequences(join(folder, file))).map(({ name, letters }) => [name, letters.toUpperCase()]),
    );
  const inputs = readdirSync(folder).filter((file) => file.endsWith(extension));
  expect(inputs.length).toBeGreaterThan(5);
  for (const file of inputs) {
    for (const other of others)
      expect(await byName(file.replace(extension, other))).toEqual(await byName(file));
  }
});
