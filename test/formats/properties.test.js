import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatAlignment, InputError, parseAlignment, parseSequences } from '#exalign/index';

const SEED = 20_181_001;

const stringOf = (characters, limits) =>
  fc.string({ unit: fc.constantFrom(...characters), size: 'max', ...limits });
const names = fc
  .tuple(stringOf('aAM1_é*', { minLength: 1, maxLength: 1 }), stringOf('abMK019_|/.:-', { maxLength: 14 }))
  .map((parts) => parts.join(''))
  .filter((name) => /[^*.:]/.test(name));
const alignments = fc.integer({ min: 1, max: 130 }).chain((width) => {
  const letters = stringOf('ACDEKMUXacgt*---', { minLength: width, maxLength: width }).filter((row) =>
    /[a-z]/i.test(row),
  );
  const row = fc.record({ name: names, letters }, { noNullPrototype: true });
  return fc.uniqueArray(row, { minLength: 1, maxLength: 5, selector: ({ name }) => name });
});

const each = (write) => (rows) => rows.map(write).join('');
const ours = (format) => [format, (rows) => formatAlignment(rows, { format })];
const xmlRow = ({ name, letters }) =>
  `<sequence><seq-name>${name}</seq-name><seq-data>${letters}</seq-data></sequence>\n`;
const WRITERS = [
  ...['fasta', 'clustal', 'msf', 'stockholm', 'phylip', 'nexus'].map(ours),
  ['PIR', each(({ name, letters }) => `>P1;${name}\n\n${letters}*\n`)],
  ['FASTQ', each(({ name, letters }) => `@${name}\n${letters}\n+\n${'@'.repeat(letters.length)}\n`)],
  ['BAliBASE 1', each(({ name, letters }) => `# ${name}\n${letters}\n`)],
  ['BAliBASE XML', (rows) => `<macsim>${each(xmlRow)(rows)}</macsim>`],
];

const edits = fc.array(
  fc.record({
    at: fc.nat(),
    remove: fc.constantFrom(0, 1, 2, 40, Infinity),
    insert: fc.oneof(
      fc.constantFrom('', '\n', '\r', ' ', '>', '#', ';', '//', '*', '.', '7', '<', '&', '3 5\n', 'Name: '),
      fc.uint8Array({ maxLength: 3 }),
    ),
  }),
  { minLength: 1, maxLength: 4 },
);

function mutate(bytes, { at, remove, insert }) {
  const start = at % (bytes.length + 1);
  return Buffer.concat([bytes.subarray(0, start), Buffer.from(insert), bytes.subarray(start + remove)]);
}

function expectSequencesOrRefusal(bytes) {
  let sequences;
  try {
    sequences = parseSequences(bytes);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).toMatch(/^input(, line \d+)?: [^\n]+$/);
    return 'refused';
  }
  expect(new Set(sequences.map(({ name, description }) => `${name} ${description}`)).size).toBe(
    sequences.length,
  );
  for (const { name, letters } of sequences) expect(`${name} ${letters}`).toMatch(/^\S+ [A-Za-z*?!]+$/);
  return 'read';
}

describe.each(WRITERS)('%s', (_, write) => {
  test('reads back what was written', () => {
    const property = fc.property(alignments, (rows) => {
      expect(parseAlignment(write(rows))).toEqual(rows);
    });
    fc.assert(property, { seed: SEED, numRuns: 100 });
  });

  test('gives sequences or a clear error after any damage', () => {
    const outcomes = new Set();
    const property = fc.property(alignments, edits, (rows, damage) => {
      outcomes.add(expectSequencesOrRefusal(damage.reduce(mutate, Buffer.from(write(rows)))));
    });
    fc.assert(property, { seed: SEED, numRuns: 300 });
    expect(outcomes).toEqual(new Set(['read', 'refused']));
  });
});

test.each(['a2m', 'a3m'])('%s keeps every letter, and each match column', (format) => {
  const matchColumns = (rows) =>
    rows.map(({ letters }) =>
      [...letters.toUpperCase()].filter((_, x) => rows[0].letters[x] !== '-').join(''),
    );
  const bare = (rows) => rows.map(({ letters }) => letters.replaceAll('-', '').toUpperCase());
  const property = fc.property(alignments, (rows) => {
    const read = parseAlignment(formatAlignment(rows, { format }));
    expect([bare(read), matchColumns(read)]).toEqual([bare(rows), matchColumns(rows)]);
  });
  fc.assert(property, { seed: SEED, numRuns: 100 });
});

test('damaged gzip gives sequences or a clear error', () => {
  const packed = gzipSync('>a\nMKVLAEW\n>b\nMKVHLAEW\n');
  const property = fc.property(
    edits,
    (damage) => void expectSequencesOrRefusal(damage.reduce(mutate, packed)),
  );
  fc.assert(property, { seed: SEED, numRuns: 100 });
});
