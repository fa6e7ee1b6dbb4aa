// The side files of MAFFT: its trees, its table of groups, and its maps of added letters.
import { InputError } from '../../errors.js';
import { formatNewick, type NewickNode } from '../../formats/newick.js';
import { treeOfEdges, type GuideTree } from '../../msa/tree/guide-tree.js';
import { DisjointSets } from '../../msa/tree/spanning-tree.js';
import { headerOf, type Sequence } from '../../sequence.js';

/** The lines of a table as numbers, without its comments. */
function numbersOf(text: string): number[][] {
  return text.split(/[\r\n]+/).flatMap((line) => {
    const words = line.replace(/#.*/, '').match(/\S+/g);
    return words ? [words.map(Number)] : [];
  });
}

export const numberedName = (sequence: Sequence, index: number): string =>
  `${index + 1}_${headerOf(sequence).replace(/[^\w./+=-]/g, '_')}`;

/** Each line of MAFFT's tree merges two clusters, which go by the number of their first sequence. These count from 0. */
function mergesOf(text: string, count: number): [kept: number, absorbed: number][] {
  const clusters = new Set(Array.from({ length: count }, (_, i) => i));
  const refusal = new InputError(
    `--treein needs MAFFT's own format: ${count - 1} lines such as "1 2 0.1 0.1"`,
  );
  const merges = numbersOf(text).map(([a, b]): [number, number] => {
    const [kept, absorbed] = [Math.min(a, b) - 1, Math.max(a, b) - 1];
    if (!clusters.delete(absorbed) || !clusters.has(kept)) throw refusal;
    return [kept, absorbed];
  });
  if (clusters.size > 1) throw refusal;
  return merges;
}

export function newickOfMerges(text: string, names: readonly string[]): string {
  const nodes = names.map((name): NewickNode => ({ name, children: [] }));
  for (const [kept, absorbed] of mergesOf(text, names.length))
    nodes[kept] = { name: '', children: [nodes[kept], nodes[absorbed]] };
  return formatNewick(nodes[0]);
}

/** The order in which MAFFT's tree of `count` sequences joins some groups of them. */
export function treeOfGroups(text: string, groups: readonly number[][], count: number): GuideTree {
  const groupOf = new Array<number | undefined>(count);
  groups.forEach((members, group) => members.forEach((i) => (groupOf[i] = group)));
  const joined = new DisjointSets(groups.length);
  const edges = mergesOf(text, count).flatMap(([kept, absorbed]) => {
    const [from, to] = [groupOf[kept], groupOf[absorbed]];
    groupOf[kept] ??= to;
    return from !== undefined && to !== undefined && joined.link(from, to)
      ? [{ from, to, closeness: 0 }]
      : [];
  });
  return treeOfEdges(groups.length, edges);
}

/** The indices of each group of `--merge`, whose table counts from 1. */
export function groupsOf(text: string, count: number): number[][] {
  const unused = new Set(Array.from({ length: count }, (_, i) => i + 1));
  return numbersOf(text).map((group) =>
    group.map((number) => {
      if (unused.delete(number)) return number - 1;
      throw new InputError(`the table of --merge must hold numbers from 1 to ${count}, each at most once`);
    }),
  );
}

/** `columns` has the column of each letter from 0, or -1 for one that was dropped. */
export function* mapOf(added: readonly Sequence[], columns: readonly Int32Array[]): Generator<string> {
  for (const [i, sequence] of added.entries()) {
    const lines = Array.from(
      columns[i],
      (column, x) => `${sequence.letters[x]}, ${x + 1}, ${column + 1 || '-'}\n`,
    );
    yield `>${headerOf(sequence)}\n# letter, position in the original sequence, position in the reference alignment\n${lines.join('')}`;
  }
}

export function* compactMapOf(added: readonly Sequence[], columns: readonly Int32Array[]): Generator<string> {
  yield '# Insertion in added sequence > Position in reference\n';
  for (const [i, sequence] of added.entries()) {
    let lines = '';
    for (let start, end = 0; (start = columns[i].indexOf(-1, end)) >= 0;) {
      for (end = start; columns[i][end] === -1;) end++;
      const before = start > 0 ? columns[i][start - 1] + 1 : (columns[i][end] ?? 0);
      lines += `${start + 1}${sequence.letters[start]} - ${end}${sequence.letters[end - 1]} > ${before}v${before + 1}\n`;
    }
    if (lines) yield `>${headerOf(sequence)}\n${lines}`;
  }
}
