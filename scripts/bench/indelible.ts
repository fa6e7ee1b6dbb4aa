// Families evolved by INDELible (Fletcher and Yang 2009), which no training sees, with their true alignments and trees.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatNewick, type NewickNode } from '#exalign/formats/newick';
import { layoutOfRows } from '#exalign/msa/layout';
import { fixedRandom } from '#exalign/random';
import { rowsByName, type Benchmark } from '../tune/families.js';
import { inScratchFolder } from './measure.js';

/** `height` is the substitutions per site from the root to a leaf, and `indels` the rate of each kind per substitution. */
export const EVOLVED_KINDS = {
  proteins: {
    type: 'AMINOACID 1',
    model: 'LG [rates] 0 1 4',
    count: 30,
    sites: 400,
    height: 0.85,
    indels: 0.04,
  },
  DNA: {
    type: 'NUCLEOTIDE 1',
    model: 'HKY 2.5 [statefreq] 0.28 0.22 0.28 0.22 [rates] 0 1 4',
    count: 40,
    sites: 800,
    height: 0.45,
    indels: 0.05,
  },
  codons: {
    type: 'CODON 1',
    model: '2.5 0.6 0.3 0.05 0.4 1',
    count: 24,
    sites: 300,
    height: 1.1,
    indels: 0.035,
  },
};
export type EvolvedKind = keyof typeof EVOLVED_KINDS;

/** Factors for the height of the tree. */
export const DISTANCES = { close: 0.5, middle: 1, distant: 1.6 };
export type Distance = keyof typeof DISTANCES;

export interface EvolvedFamily extends Benchmark {
  tree: NewickNode;
}

/** A tree of pure births, whose branches each run at their own pace. */
function randomTree(count: number, height: number, random: () => number): NewickNode {
  let nodes = Array.from({ length: count }, (_, n) => ({
    name: `s${n + 1}`,
    children: [] as NewickNode[],
    age: 0,
  }));
  const ages = [0];
  for (let lines = count; lines > 1; lines--) ages.push(ages.at(-1) - Math.log(1 - random()) / lines);
  for (const time of ages.slice(1)) {
    const age = (height * time) / ages.at(-1);
    const pair = [0, 1].map(() => nodes.splice(Math.floor(random() * nodes.length), 1)[0]);
    const lengthOf = (child: { age: number }): number =>
      Number((0.001 + (age - child.age) * (0.6 + 0.8 * random())).toFixed(3));
    nodes = [
      ...nodes,
      { name: '', children: pair.map((child) => ({ ...child, length: lengthOf(child) })), age },
    ];
  }
  return nodes[0];
}

export function evolvedFamily(kind: EvolvedKind, distance: Distance, seed: number): Promise<EvolvedFamily> {
  const { type, model, count, sites, height, indels } = EVOLVED_KINDS[kind];
  const tree = randomTree(count, height * DISTANCES[distance], fixedRandom(seed));
  const control = `[TYPE] ${type}
[SETTINGS] [output] FASTA [randomseed] ${seed + 1}
[MODEL] model [submodel] ${model} [indelmodel] POW 1.7 50 [indelrate] ${indels}
[TREE] tree ${formatNewick(tree)}
[PARTITIONS] gene [tree model ${sites}]
[EVOLVE] gene 1 family
`;
  return inScratchFolder((folder) => {
    writeFileSync(join(folder, 'control.txt'), control);
    execFileSync('indelible', { cwd: folder, stdio: 'ignore' });
    const rows = [...rowsByName(readFileSync(join(folder, 'family_TRUE.fas'), 'utf8'))];
    return Promise.resolve({
      set: kind,
      name: `${kind}-${distance}-${seed}`,
      sequences: rows.map(([name, row]) => ({ name, letters: row.replaceAll('-', '') })),
      reference: layoutOfRows(rows.map(([, row]) => row)),
      isCore: () => true,
      tree,
    });
  });
}
