import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { treeOfDistances } from '#exalign/cli/peers/distance-trees';
import { treeOfGroups } from '#exalign/cli/peers/mafft-files';
import { leavesOf } from '#exalign/formats/newick';
import { parseNewick } from '#exalign/index';
import { scratch } from '../../helpers/cli.js';
import { fasta, FILES, linkedShell } from './linked.js';

const shell = linkedShell();

/** The length of the path between each two leaves, by their sorted names. */
function pathLengths(root) {
  const lengths = {};
  const depthsIn = ({ name, length = 0, children }) => {
    const parts = children.map(depthsIn);
    for (const [a, up] of parts[0] ?? [])
      for (const [b, down] of parts[1]) lengths[[a, b].sort().join(' ')] = up + down;
    return (parts.length > 0 ? parts.flat() : [[name, 0]]).map(([leaf, depth]) => [leaf, depth + length]);
  };
  depthsIn(root);
  return lengths;
}

const closeTo = (lengths) =>
  Object.fromEntries(Object.entries(lengths).map(([pair, length]) => [pair, expect.closeTo(length, 3)]));

test('neighbour joining recovers any tree from its path lengths, and UPGMA one with a clock', () => {
  const joins = fc.array(fc.tuple(fc.nat(), fc.integer({ min: 1, max: 9 }), fc.nat(9)), { minLength: 1 });
  const property = fc.property(
    joins,
    fc.constantFrom('upgma', 'upgmb', 'neighborjoining'),
    (steps, method) => {
      const names = Array.from({ length: steps.length + 1 }, (_, i) => `s${i}`);
      const nodes = names.map((name) => ({ name, children: [], height: 0 }));
      for (const [choice, rise, extra] of steps) {
        const pair = [nodes.shift(), ...nodes.splice(choice % nodes.length, 1)];
        const height = Math.max(...pair.map((node) => node.height)) + rise;
        for (const node of pair) node.length = height - node.height;
        if (method === 'neighborjoining') pair[0].length += extra;
        nodes.push({ children: pair, height });
      }
      const truth = pathLengths(nodes[0]);
      const distance = (i, j) => truth[[names[i], names[j]].sort().join(' ')];
      expect(pathLengths(treeOfDistances(names, distance, method))).toEqual(closeTo(truth));
    },
  );
  fc.assert(property, { seed: 1 });
});

// The trees are those of MUSCLE 3.8.1551, which Debian cannot install beside version 5.
test.each([
  ['', '((s3:0,s4:0):0.202569,(s1:0.0718414,s2:0.0718414):0.130727);'],
  [
    '-cluster neighborjoining',
    '(((s4:0.0520502,s3:-0.0520502):0.495046,s2:0.224097):-0.0402069,s1:-0.0402069);',
  ],
])("muscle -maketree %s gives MUSCLE's tree", async (options, theirs) => {
  const input = fasta([
    '-MKVLAEWQRSTHYFPLCDENGAIK',
    'MKVHLAEWQR-THYFPLCDENGAIK',
    'GMKILSDWQRS-TYFPMCDQNGAlk',
    'GMKILSDWQRS-TYFPMCDQ-----',
  ]);
  const { stdout } = await shell(`muscle3 -maketree ${options}`, scratch(), { input });
  expect(pathLengths(parseNewick(stdout))).toEqual(closeTo(pathLengths(parseNewick(theirs))));
});

test.each([
  ['mafft --retree 0 --treeout --parttree --anysymbol p.fa', 'p.fa.tree', ['1', '2', '3'], FILES['p.fa']],
  ['muscle3 -cluster -in p.fa -tree1 tree', 'tree', ['s1', 's2', 's3'], ''],
  ['clustalo -v -i p.fa --guidetree-out tree --max-hmm-iterations=-1', 'tree', ['s1', 's2', 's3'], ''],
])('%s writes a tree and does not align', async (line, file, leaves, stdout) => {
  const cwd = scratch(FILES);
  expect(await shell(line, cwd)).toEqual({
    status: 0,
    stdout,
    stderr: expect.stringMatching(/not aligned\n$/),
  });
  const tree = parseNewick(readFileSync(join(cwd, file), 'utf8'));
  expect(
    leavesOf(tree)
      .map(({ name }) => name)
      .sort(),
  ).toEqual(leaves);
});

test("groups are merged in the order of MAFFT's tree, in which an empty record is in none", () => {
  const merges = '2 3 .1 .1\n4 5 .1 .1\n1 4 .2 .2\n1 2 .3 .3\n1 6 .4 .4\n';
  expect(treeOfGroups(merges, [[1, 2], [3, 4], [5]], 6).merges).toEqual([
    [1, 0],
    [3, 2],
  ]);
});
