import { expect, test } from 'vitest';
import { ALPHABETS, encode } from '#exalign/msa/records/alphabet';
import { featureCount, loadModels, modelBytes, parseModel } from '#exalign/msa/model/model';
import { read, VALUE_STEP } from '#exalign/msa/model/network';
import { addRow, consensusOf, consensusOfSequence, emptyProfile } from '#exalign/msa/profile/profile';
import { reverseComplement } from '#exalign/msa/records/strands';
import { lineage } from './evolved.js';

/** The reading, and the features of each column. */
function readOut(model, consensus) {
  const size = featureCount(model.shape);
  let features;
  const reading = read(model, consensus, undefined, (values, isFeatures) => {
    if (isFeatures)
      features = Array.from(consensus.columns, (_, x) =>
        Array.from(values.subarray(x * size, (x + 1) * size), (value) => value * VALUE_STEP),
      );
  });
  return { reading, features };
}

const times = (row, table, start, columns) =>
  Array.from({ length: columns }, (_, column) =>
    row.reduce((sum, value, n) => sum + value * table[start + n * columns + column], 0),
  );
const rectified = (row) => row.map((value) => Math.max(0, value));

test('the embeddings are those of a plain residual network', () => {
  const model = loadModels('protein').deep;
  const { shape, tables } = model;
  const { channels, dilations, dimensions } = shape;
  const consensus = consensusOfSequence(ALPHABETS.protein, encode(ALPHABETS.protein, 'MKVLAAGIWxDEHPQRSTN'));
  const { reading, features } = readOut(model, consensus);
  let sums = features.map((row) => times(row, tables.input, 0, channels));
  dilations.forEach((dilation, layer) => {
    const active = sums.map(rectified);
    sums = sums.map((row, x) => {
      const window = [-1, 0, 1].flatMap((side) => active[x + side * dilation] ?? new Array(channels).fill(0));
      return times(window, tables.filters, 3 * layer * channels ** 2, channels).map(
        (term, n) => row[n] + term,
      );
    });
  });
  const expected = sums.flatMap((row, x) =>
    times([...rectified(row), ...features[x]], tables.embedding, 0, dimensions),
  );
  expect(reading.embeddings.length).toBe(expected.length);
  expected.forEach((value, n) => expect(reading.embeddings[n] * VALUE_STEP).toBeCloseTo(value, 1));
});

test('a lone sequence reads as its tallies do, in any range', () => {
  const alphabet = ALPHABETS.protein;
  const codes = encode(alphabet, 'MKVLAAGIWxDEHPQRSTN');
  const tallied = consensusOf(addRow(emptyProfile(alphabet, codes.length), codes, 1));
  const { quick } = loadModels('protein');
  for (const range of [undefined, [0, 7], [5, 12], [12, codes.length]])
    expect(read(quick, consensusOfSequence(alphabet, codes), range)).toEqual(read(quick, tallied, range));
});

test('a rare insertion is left out of the consensus, and is told of in the next column', () => {
  const alphabet = ALPHABETS.dna;
  const profile = emptyProfile(alphabet, 6);
  addRow(profile, encode(alphabet, 'ACGT'), 9, Int32Array.of(0, 1, 4, 5));
  addRow(profile, encode(alphabet, 'ACAAGC'), 1);
  const consensus = consensusOf(profile);
  expect([[...consensus.columns], [...consensus.codes]]).toEqual([
    [0, 1, 4, 5],
    [0, 1, 2, 3],
  ]);
  const { features } = readOut(loadModels('dna').quick, consensus);
  expect(features.map((row) => +(row[6] ** 2).toFixed(2))).toEqual([0, 0, 0.2, 0]);
  expect(features[3].slice(12, 16).map((root) => +(root ** 2).toFixed(2))).toEqual([0, 0.1, 0, 0.9]);
});

test('the stems of hairpins pair, however long the sequence, and their loops do not', () => {
  const unit = 'AAAGGCGCUGCAAAAGCAGCGCCAAA';
  const consensus = consensusOfSequence(
    ALPHABETS.dna,
    encode(ALPHABETS.dna, (unit + 'A'.repeat(130)).repeat(30)),
  );
  const pairing = readOut(loadModels('dna').deep, consensus).features.map((row) => row.slice(16, 18));
  const brackets = pairing.map(([opens, closes]) => (opens > 0.7 ? '(' : closes > 0.7 ? ')' : '.')).join('');
  expect(brackets).toBe(('...((((((((....))))))))...' + '.'.repeat(130)).repeat(30));
  expect(Math.max(...pairing.map(([opens, closes]) => opens + closes))).toBeLessThan(1.001);
});

test('a model is read back as it was written', () => {
  const model = loadModels('dna').deep;
  expect(parseModel(modelBytes(model))).toEqual(model);
});

test('a gene is found on either strand and in any frame, and its flanks are no gene', () => {
  const { fresh } = lineage('gene', 1);
  const noise = lineage('dna', 1).fresh(600);
  for (const gene of [fresh(300), reverseComplement(fresh(300))]) {
    for (const start of [598, 599, 600]) {
      const letters = noise.slice(0, start) + gene + noise;
      const { genes } = read(
        loadModels('dna').quick,
        consensusOfSequence(ALPHABETS.dna, encode(ALPHABETS.dna, letters)),
      );
      const meanOf = (from, to) =>
        genes.chances.slice(from, to).reduce((sum, chance) => sum + chance) / (to - from);
      expect(meanOf(start, start + gene.length)).toBeGreaterThan(meanOf(0, start) + 0.25);
    }
  }
});
