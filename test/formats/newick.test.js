import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { formatNewick, InputError, parseNewick } from '#exalign/index';
import { needBiopython } from '../helpers/needs.js';

const leaf = (name, length) => ({ name, length, children: [] });
const TREE = {
  name: '',
  children: [{ name: '95', length: 0.5, children: [leaf('a_1', 1e-7), leaf('b (c), d', 2)] }, leaf('e|f', 0)],
};

test.each([
  "((a_1:1e-7,'b (c), d':2)95:0.5,e|f:0);\n",
  "\ufeff[&R] (\r\n ( a_1 : 1E-07 [&&NHX:S=x],\r\n'b (c), d':2.0\r\n)95\r\n:.5 , 'e|f':0)\r\n",
  "((a_1:1e-7,'b (c), d':2)95:0.5,e|f:0);\n(second,tree);",
])('%j is read', (text) => {
  expect(parseNewick(text)).toEqual(TREE);
});

test('Biopython reads what is written', (context) => {
  const script = `import sys
from Bio import Phylo
tree = Phylo.read(sys.stdin, 'newick')
for leaf in tree.get_terminals(): print(leaf.name, tree.distance(leaf))`;
  const output = execFileSync(needBiopython(context), ['-c', script], { input: formatNewick(TREE) });
  expect(String(output)).toBe('a_1 0.5000001\nb (c), d 2.5\ne|f 0.0\n');
});

test.each(["(a,'5'' end',c d);", '(,(,));', 'alone;'])('%s comes back as it was', (text) => {
  expect(formatNewick(parseNewick(text))).toBe(`${text.replace('c d', "'c d'")}\n`);
});

test('a tree may be deeper than the stack', () => {
  const text = `${'('.repeat(50_000)}a${',b)'.repeat(50_000)};\n`;
  expect(formatNewick(parseNewick(text)) === text).toBe(true);
});

test.each([
  ['', /expected '\('.*the end/],
  ['>a\nMKV\n', /expected '\('/],
  ['(a,b', /expected ',' or '\)' at character 5/],
  ['(a,b));', /expected ';'/],
  ['(a:x,b);', /a branch length/],
  ["('a,b);", /character 2/],
])('%j is refused', (text, message) => {
  expect(() => parseNewick(text)).toThrow(message);
  expect(() => parseNewick(text)).toThrow(InputError);
});
