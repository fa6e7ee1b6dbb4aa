import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatAlignment, InputError, parseAlignment, parseNewick, parseSequences } from '#exalign/index';
import { FILES } from './samples.js';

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
      fc.constantFrom(...'()[]{}"\'!=,@+~', '\n#a ', '\n(a,b);', '\na\n', '999999', '\n1\n'),
      // A pattern that takes quadratic time on a long run would time the test out.
      fc.constantFrom(...' 7A.([{\'"\n').map((symbol) => symbol.repeat(20_000)),
      fc.uint8Array({ maxLength: 3 }),
    ),
  }),
  { minLength: 1, maxLength: 4 },
);

function mutate(bytes, { at, remove, insert }) {
  const start = at % (bytes.length + 1);
  return Buffer.concat([bytes.subarray(0, start), Buffer.from(insert), bytes.subarray(start + remove)]);
}

function expectSequencesOrRefusal(bytes, parse = parseSequences) {
  let sequences;
  try {
    sequences = parse(bytes);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).toMatch(/^input(, line \d+)?: [^\n]+$/);
    return 'refused';
  }
  expect(new Set(sequences.map(({ name, description }) => `${name} ${description}`)).size).toBe(
    sequences.length,
  );
  const record = parse === parseSequences ? /^\S+ [A-Za-z*?!]+$/ : /^\S+ [A-Za-z*?!-]+$/;
  for (const { name, letters } of sequences) expect(`${name} ${letters}`).toMatch(record);
  if (parse === parseAlignment) expect(new Set(sequences.map(({ letters }) => letters.length)).size).toBe(1);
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

test.each([...Object.entries(FILES), ['a3m', '>ss_pred\nCCHH\n>q\nMKVL\n>hit\nggM-aaVL\n>hit\n-KcVLw\n']])(
  'mangled %s gives rows or a clear error',
  (_, text) => {
    const outcomes = new Set();
    const lineMoves = fc.array(fc.record({ from: fc.nat(), to: fc.nat(), stays: fc.boolean() }), {
      maxLength: 2,
    });
    const parsers = fc.constantFrom(parseSequences, parseAlignment);
    const property = fc.property(lineMoves, edits, parsers, (moves, damage, parse) => {
      const lines = text.split('\n');
      for (const { from, to, stays } of moves) {
        const line = lines[from % lines.length];
        if (!stays) lines.splice(from % lines.length, 1);
        lines.splice(to % lines.length, 0, line);
      }
      const bytes = damage.slice(moves.length).reduce(mutate, Buffer.from(lines.join('\n')));
      outcomes.add(expectSequencesOrRefusal(bytes, parse));
    });
    fc.assert(property, { seed: SEED, numRuns: 100 });
    expect(outcomes).toEqual(new Set(['read', 'refused']));
  },
);

test('a mangled tree gives a tree or a clear error', () => {
  const tree = Buffer.from("[&R] ((a:0.1,'b c':2e-3)90:1,(d,e));");
  const property = fc.property(edits, (damage) => {
    try {
      expect(parseNewick(String(damage.reduce(mutate, tree))).children).toBeInstanceOf(Array);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  });
  fc.assert(property, { seed: SEED, numRuns: 200 });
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
