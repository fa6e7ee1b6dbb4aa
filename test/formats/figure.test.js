import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { formatAlignment, InputError } from 'exalign';

/** What an XML parser finds in a figure: the kinds of element, and each strip's texts and paths. */
function parseFigure(svg) {
  const parser = new SaxesParser();
  const [kinds, strips] = [new Set(), []];
  let inText = false;
  parser.on('opentag', ({ name, attributes }) => {
    kinds.add(name);
    if (attributes.transform?.startsWith('translate')) strips.push({ texts: [], paths: {} });
    if (name === 'path') strips.at(-1).paths[attributes.fill] = attributes.d;
    inText = name === 'text';
  });
  parser.on('text', (text) => inText && strips.at(-1).texts.push(text));
  parser.on('closetag', () => (inText = false));
  parser.write(svg).close();
  const linesOf = (name) => strips.filter(({ texts }) => texts[0] === name);
  return { kinds: [...kinds].sort(), strips, linesOf };
}

const draw = (rows, options) => parseFigure(formatAlignment(rows, { format: 'svg', ...options }));
const LETTERS = 'MKV--LAEWQd'.repeat(13);

test('a figure has every letter under its whole name, and names stay text', () => {
  const names = [
    '</text><script>alert(1)</script>',
    `a&amp;"']]>`,
    '#漢字  😀',
    'long'.repeat(60),
    'bell\x07\ud800',
  ];
  const rows = names.map((name, i) => ({ name, letters: LETTERS.slice(i) + LETTERS.slice(0, i) }));
  const { kinds, linesOf } = draw(rows);
  expect(kinds).toEqual(['g', 'path', 'rect', 'svg', 'text']);
  for (const { name, letters } of rows) {
    const lines = linesOf(name.startsWith('bell') ? 'bell\ufffd\ufffd' : name);
    expect(lines.map(({ texts }) => texts[1]).join('')).toBe(letters);
    expect(lines.at(-1).texts[2]).toBe('117');
  }
});

test('rows that share a name are told apart by their headers', () => {
  const rows = ['sapiens', 'erectus'].map((description) => ({ name: 'Homo', description, letters: 'ACGT' }));
  expect(draw(rows).linesOf('Homo erectus')).toHaveLength(1);
});

test('a range keeps the numbers of its columns and letters, with their colours and bars', () => {
  const rows = [
    { name: 'a', letters: 'AAAAAAAC-GT' },
    { name: 'b', letters: '---AAAACCTT' },
  ];
  const confidence = [0, 0, 0, 1, 1, 1, 1, 0.25, 0, 0.5, 1];
  const [ruler, a, b, tracks] = draw(rows, { columns: [8, 10], confidence }).strips;
  expect([ruler.texts, a.texts, b.texts]).toEqual([['10'], ['a', 'C-G', '9'], ['b', 'CCT', '7']]);
  expect(a.paths).toEqual({ '#a9c8f5': 'M0 0h1v1h-1z', '#f8c98f': 'M2 0h1v1h-1z' });
  expect(tracks.texts).toEqual(['confidence', 'conservation']);
  const tops = Object.values(tracks.paths).map((d) => d.match(/(?<=V)[\d.]+(?=h)/g).map(Number));
  expect(tops).toEqual([
    [0.75, 0.5],
    [0, 0.5, 0.5],
  ]);
  expect(draw(rows, { columns: [10, 99] }).linesOf('a')[0].texts[1]).toBe('GT');
  for (const columns of [[12, 20], [0, 5], [5, 4], [1.5, 3], '1-5', 7])
    expect(() => draw(rows, { columns })).toThrow(InputError);
  expect(() => formatAlignment(rows, { columns: [1, 2] })).toThrow(/only svg/);
});
