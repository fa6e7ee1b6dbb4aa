// Families with one known event each, of the kinds that genes and genomes have.
import { Dice } from '../../../scripts/simulate/dice.js';
import { evolve, randomTree } from '../../../scripts/simulate/evolution.js';
import {
  codonSubstitutions,
  nucleotideSubstitutions,
  proteinSubstitutions,
} from '../../../scripts/simulate/substitutions.js';

const SUBSTITUTIONS = {
  dna: nucleotideSubstitutions,
  gene: codonSubstitutions,
  protein: proteinSubstitutions,
};

export const named = (rows, prefix = 's') => rows.map((letters, i) => ({ name: `${prefix}${i}`, letters }));
const blanked = (row, from, to) => row.slice(0, from) + '-'.repeat(to - from) + row.slice(to);

/** `fresh` draws letters or codons, and `descend` gives the true rows of a root's descendants. */
export function lineage(kind, seed) {
  const dice = new Dice(1e6 + seed);
  const substitutions = SUBSTITUTIONS[kind](dice);
  const descend = (root, count, height, indels = 0) =>
    evolve(dice, randomTree(dice, count, height), [...root], {
      substitutions,
      spread: 0.5,
      indels,
      lengthPower: 1.7,
      duplications: 0,
      splitsCodons: true,
    });
  return { dice, descend, fresh: (units) => substitutions.fresh(units).join('') };
}

/** The rows differ by substitutions only. */
export function tandemRepeat(kind, seed) {
  const { dice, fresh, descend } = lineage(kind, seed);
  const scale = kind === 'dna' ? 3 : 1;
  const unit = fresh(scale * dice.size(8, 60));
  const array = unit.repeat(Math.ceil((scale * dice.size(300, 1500)) / unit.length));
  const root = fresh(scale * dice.size(50, 300)) + array + fresh(scale * dice.size(50, 300));
  return descend(root, dice.size(4, 14), dice.magnitude(0.005, 0.04));
}

/** Likewise, but the unit is short and the rows are about a tenth apart. Either flank may be missing. */
export function wornRepeat(seed) {
  const { dice, fresh } = lineage('dna', seed);
  const unit = fresh(dice.size(7, 30));
  const [left, right] = [seed & 1, seed & 2].map((isThere) => fresh(isThere ? 200 : 0));
  const root = left + unit.repeat(Math.ceil(4000 / unit.length)) + right;
  return Array.from({ length: 6 }, () => root.replace(/./g, (base) => (dice.chance(0.06) ? fresh(1) : base)));
}

/** Some rows have a second copy of one stretch. */
export function duplication(kind, seed) {
  const { dice, fresh, descend } = lineage(kind, seed);
  const scale = kind === 'dna' ? 3 : 1;
  const [before, copy, after] = [
    [60, 400],
    [8, 40],
    [60, 400],
  ].map((range) => fresh(scale * dice.size(...range)));
  const [single] = descend(before + copy + after, 2, 0.02);
  const end = before.length + copy.length;
  const plain = descend(single, dice.size(4, 14), 0.02);
  return {
    plain,
    doubled: descend(before + copy + copy + after, dice.size(4, 20), 0.02),
    length: copy.length,
    withGap: plain.map((row) => row.slice(0, end) + '-'.repeat(copy.length) + row.slice(end)),
  };
}

/** Each isoform lacks some of the exons in the middle. */
export function isoforms(seed) {
  const { dice, fresh, descend } = lineage('protein', seed);
  const exons = Array.from({ length: dice.size(5, 9) }, () => dice.size(25, 70));
  const starts = exons.map((_, n) => exons.slice(0, n).reduce((sum, length) => sum + length, 0));
  const optional = 1 + dice.below(exons.length - 3);
  return descend(fresh(starts.at(-1) + exons.at(-1)), dice.size(10, 30), dice.magnitude(0.05, 0.2), 0.02).map(
    (row) => {
      const skipped = [optional, optional + 1].filter(() => dice.chance(0.45));
      return skipped.reduce((kept, n) => blanked(kept, starts[n], starts[n + 1]), row);
    },
  );
}

/** Exact reads, each of which overlaps the next. */
export function tiledReads(seed) {
  const { dice, fresh } = lineage('dna', seed);
  const [length, count] = [dice.size(80, 250), dice.size(20, 200)];
  const starts = [0];
  while (starts.length < count) starts.push(starts.at(-1) + 1 + dice.below(length / 2));
  const genome = fresh(starts.at(-1) + length);
  return starts.map((start) => blanked(blanked(genome, 0, start), start + length, genome.length));
}

/** Most rows are a part of the protein. */
export function partialProteins(seed) {
  const { dice, fresh, descend } = lineage('protein', seed);
  return descend(fresh(dice.size(200, 600)), dice.size(15, 40), 0.3, 0.03).map((row, i) => {
    const length = dice.size(row.length / 4, row.length);
    const start = dice.below(row.length - length);
    return i % 5 === 0 ? row : blanked(blanked(row, 0, start), start + length, row.length);
  });
}
