// The side files of MAFFT: its trees, its table of groups, and its maps of added letters.
import { InputError } from '../../errors.js';
import { formatNewick, type NewickNode } from '../../formats/newick.js';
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

/** Each line of MAFFT's tree merges two clusters, which go by the number of their first sequence. */
export function newickOfMerges(text: string, names: readonly string[]): string {
  const clusters = new Map(names.map((name, i): [number, NewickNode] => [i + 1, { name, children: [] }]));
  const refusal = new InputError(
    `--treein needs MAFFT's own format: ${names.length - 1} lines such as "1 2 0.1 0.1"`,
  );
  for (const [a, b] of numbersOf(text)) {
    const [first, second] = [clusters.get(a), clusters.get(b)];
    if (!first || !second || a === b) throw refusal;
    clusters.set(Math.min(a, b), { name: '', children: [first, second] }).delete(Math.max(a, b));
  }
  if (clusters.size > 1) throw refusal;
  return formatNewick(clusters.get(1)!);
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
