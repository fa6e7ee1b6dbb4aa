// Trees in Newick's brackets. Nothing here recurses: a guide tree can be as deep as it has leaves.
import { InputError } from '../errors.js';
import { quote, quoteWord, unquoteWord } from './lines.js';

export interface NewickNode {
  /** Empty where the node has none. */
  name: string;
  /** Of the branch above the node. */
  length?: number;
  /** Empty for a leaf. */
  children: NewickNode[];
}

const SPACE_AND_COMMENTS = /(?:\s+|\[[^\]]*\])*/y;
/** A bare name may hold spaces, as in the trees that people type. Its underscores stay underscores. */
const NAME = /'(?:[^']|'')*'|[^()[\]:;,'\r\n][^()[\]:;,\r\n]*/y;
const NUMBER = /[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy;
const NEEDS_QUOTES = /[\s()[\]':;,]/;

/** The root of the text's first tree. */
export function parseNewick(text: string): NewickNode {
  let at = 0;
  const match = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    return pattern.test(text) ? text.slice(at, (at = pattern.lastIndex)) : undefined;
  };
  const take = (pattern: RegExp): string | undefined => (match(SPACE_AND_COMMENTS), match(pattern));
  const skip = (mark: string): boolean => (match(SPACE_AND_COMMENTS), text[at] === mark && ++at > 0);
  const expected = (what: string): never => {
    const found = at < text.length ? quote(text.slice(at, at + 20).trim()) : 'the end';
    throw new InputError(`the tree is not Newick: expected ${what} at character ${at + 1}, found ${found}`);
  };
  const labelled = (children: NewickNode[]): NewickNode => {
    const name = unquoteWord(take(NAME)?.trimEnd() ?? '');
    if (!skip(':')) return { name, children };
    return { name, length: Number(take(NUMBER) ?? expected('a branch length')), children };
  };

  if (take(/$|>/y) !== undefined) expected("'('");
  const open: NewickNode[][] = [];
  for (;;) {
    while (skip('(')) open.push([]);
    let node = labelled([]);
    while (open.length > 0) {
      open[open.length - 1].push(node);
      if (skip(',')) break;
      if (!skip(')')) expected("',' or ')'");
      node = labelled(open.pop()!);
    }
    if (open.length === 0) return skip(';') || at === text.length ? node : expected("';'");
  }
}

/** A comment such as [&R] may come first. */
export const NEWICK_START = /^(\[&[^\]]*\]\s*)?\(/;

/** Whether the text is one or more trees, and nothing else. Residues in brackets are none. */
export function isNewick(text: string): boolean {
  const isTree = (tree: string): boolean => NEWICK_START.test(tree) && leavesOf(parseNewick(tree)).length > 1;
  try {
    return text.split(/;\n/).every(isTree) && /[;)]$/.test(text);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** One line, which ends with a semicolon and a line break. */
export function formatNewick(root: NewickNode): string {
  const parts: string[] = [];
  const pending: (NewickNode | string)[] = [root];
  for (let next; (next = pending.pop()) !== undefined;) {
    if (typeof next === 'string') {
      parts.push(next);
      continue;
    }
    const { name, length, children } = next;
    pending.push(quoteWord(name, NEEDS_QUOTES) + (length === undefined ? '' : `:${length}`));
    if (children.length === 0) continue;
    pending.push(')');
    for (let i = children.length - 1; i >= 0; i--) pending.push(children[i], i === 0 ? '(' : ',');
  }
  return `${parts.join('')};\n`;
}

/** From left to right. */
export function leavesOf(root: NewickNode): NewickNode[] {
  const leaves: NewickNode[] = [];
  for (let pending = [root], node; (node = pending.pop());) {
    if (node.children.length === 0) leaves.push(node);
    for (const child of node.children) pending.push(child);
  }
  return leaves.reverse();
}
