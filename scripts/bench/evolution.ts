// npm run bench -- evolution [exons] [viruses] [evolved] [--kinds K,L] [--families N] [--aligners A,B] [--cache DIR]
// Real genes and genomes, and families that INDELible evolves, beside the peers. A cache keeps the peers' alignments.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { leavesOf, parseNewick, type NewickNode } from '#exalign/formats/newick';
import { layoutOfRows } from '#exalign/msa/layout';
import type { Sequence } from '#exalign/sequence';
import { agreementOf, fastaOf, mean, rowsByName } from '../tune/families.js';
import { againstFirstRow, frameBreaksIn, type CodingRange } from './frame-breaks.js';
import { DISTANCES, EVOLVED_KINDS, evolvedFamily, type Distance, type EvolvedKind } from './indelible.js';
import { printTable, SHARED } from './measure.js';
import { alignWith } from './peers.js';

interface Settings {
  kinds: EvolvedKind[];
  families?: number;
  aligners?: string[];
  cache?: string;
}

/** The aligners differ least on proteins, and the peers are quickest there. */
const FAMILIES: Record<EvolvedKind, number> = { proteins: 10, DNA: 3, codons: 3 };
const GENES = join(SHARED, 'data/genes');

const readFamily = (path: string): Sequence[] =>
  Array.from(rowsByName(readFileSync(join(GENES, path), 'utf8')), ([name, letters]) => ({ name, letters }));

async function exons({ aligners = ['exalign', 'mafft'], cache }: Settings): Promise<void> {
  const loci = readdirSync(join(GENES, 'exons')).map((name) => readFamily(`exons/${name}`));
  const table = [[`exon loci (${loci.length})`, 'frame-breaking gaps', 'CPU seconds']];
  for (const aligner of aligners) {
    let [breaks, seconds] = [0, 0];
    for (const locus of loci) {
      const { rows, cpuSeconds } = await alignWith(aligner, locus, cache);
      [breaks, seconds] = [breaks + frameBreaksIn(rows), seconds + cpuSeconds];
    }
    table.push([aligner, String(breaks), seconds.toFixed(1)]);
  }
  printTable(table);
}

async function viruses({ aligners = ['exalign', 'mafft --retree 2'], cache }: Settings): Promise<void> {
  const table: (string | number)[][] = [
    ['virus', 'aligner', 'frame-breaking gaps in genes', 'mismatches', 'columns', 'CPU seconds'],
  ];
  for (const file of readdirSync(join(GENES, 'viruses')).filter((name) => name.endsWith('.fa'))) {
    const virus = file.replace('.fa', '');
    const ranges = readFileSync(join(GENES, `viruses/${virus}.coding.tsv`), 'utf8').matchAll(/(\d+)\t(\d+)/g);
    const genes = Array.from(ranges, ([, first, last]): CodingRange => [Number(first), Number(last)]);
    for (const aligner of aligners) {
      const { rows, cpuSeconds } = await alignWith(aligner, readFamily(`viruses/${file}`), cache);
      const { frameBreaks, mismatches } = againstFirstRow(rows, genes);
      table.push([virus, aligner, frameBreaks, mismatches, rows[0].length, cpuSeconds.toFixed(1)]);
    }
  }
  printTable(table);
}

/** Each inner edge, as the leaves on the side without the first. */
function splitsOf(root: NewickNode): Set<string> {
  const all = leavesOf(root)
    .map(({ name }) => name)
    .sort();
  const nodesUnder = (node: NewickNode): NewickNode[] =>
    node.children.flatMap((child) => [child, ...nodesUnder(child)]);
  const sides = nodesUnder(root).map((node) => {
    const below = new Set(leavesOf(node).map(({ name }) => name));
    return all.filter((name) => below.has(name) !== below.has(all[0]));
  });
  return new Set(sides.filter(({ length }) => length > 1 && length < all.length - 1).map(String));
}

/** The share of the true tree's splits that FastTree's lacks (Robinson and Foulds 1981). */
function treeDistance(alignment: readonly Sequence[], isProtein: boolean, truth: NewickNode): number {
  const options = ['-quiet', '-nosupport', ...(isProtein ? ['-lg'] : ['-nt'])];
  const tree = execFileSync('FastTree', options, {
    input: fastaOf(alignment),
    encoding: 'utf8',
    stdio: 'pipe',
  });
  const found = splitsOf(parseNewick(tree));
  return mean(Array.from(splitsOf(truth), (split) => +!found.has(split)));
}

async function evolved({
  kinds,
  families,
  aligners = ['exalign', 'linsi', 'muscle'],
  cache,
}: Settings): Promise<void> {
  const table = [['evolved', 'aligner', 'SP', 'TC', 'tree distance', 'CPU seconds']];
  for (const kind of kinds) {
    const count = families ?? FAMILIES[kind];
    for (const distance of Object.keys(DISTANCES) as Distance[]) {
      for (const aligner of aligners) {
        const trials: number[][] = [];
        for (let seed = 1; seed <= count; seed++) {
          const family = await evolvedFamily(kind, distance, seed);
          const { rows, cpuSeconds } = await alignWith(aligner, family.sequences, cache);
          const { sp, tc } = agreementOf(family, layoutOfRows(rows));
          const alignment = family.sequences.map(({ name }, i) => ({ name, letters: rows[i] }));
          trials.push([sp, tc, treeDistance(alignment, kind === 'proteins', family.tree), cpuSeconds]);
        }
        table.push([
          `${kind}, ${distance} (${count})`,
          aligner,
          ...trials[0].map((_, n) => mean(trials.map((trial) => trial[n])).toFixed(3)),
        ]);
      }
    }
  }
  printTable(table);
}

const PARTS = { exons, viruses, evolved };

export async function run(args: string[]): Promise<void> {
  const text = { type: 'string' } as const;
  const options = {
    kinds: { ...text, default: Object.keys(EVOLVED_KINDS).join() },
    families: text,
    aligners: text,
    cache: text,
  };
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options });
  for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
    if (!Object.hasOwn(PARTS, name)) throw new Error(`Choose from: ${Object.keys(PARTS).join(', ')}.`);
    await PARTS[name as keyof typeof PARTS]({
      kinds: values.kinds.split(',') as EvolvedKind[],
      families: values.families ? Number(values.families) : undefined,
      aligners: values.aligners?.split(','),
      cache: values.cache,
    });
    console.log();
  }
}
