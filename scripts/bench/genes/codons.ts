// How well --codon reads damaged genes: the pairs that it recovers in the damaged rows, and the slips that it names.
import { align } from '#exalign/index';
import { layoutOfRows, type Layout } from '#exalign/msa/layout';
import { compareLayouts } from '#exalign/msa/scoring/compare';
import { mean } from '../../tune/families.js';
import { printTable } from '../measure.js';
import { cropped, diceOf, evolveGenes, named, slip, withoutGaps } from './coding.js';

export interface Damage {
  rows: number;
  /** Tries at a change for each hundred bases. */
  percent: number;
  /** So many of the first rows are cut at both ends. */
  cropped: number;
  /** So many of the first rows gain or lose a letter, each `slips` times. */
  slipped: number;
  slips?: number;
}

export interface Recovery {
  /** Of each damaged row, against all of the others. */
  sp: number[];
  planted: number;
  /** Planted slips that were named near their place. */
  found: number;
  named: number;
}

const CODONS = 300;
const NEAR_LETTERS = 15;

const KINDS: Record<string, Damage> = {
  'no damage': { rows: 10, percent: 30, cropped: 0, slipped: 0 },
  '4 of 12 cut': { rows: 12, percent: 10, cropped: 4, slipped: 0 },
  'all cut': { rows: 12, percent: 10, cropped: 12, slipped: 0 },
  '2 of 10 slip': { rows: 10, percent: 10, cropped: 0, slipped: 2 },
  '2 of 10 slip, distant': { rows: 10, percent: 40, cropped: 0, slipped: 2 },
  '1 of 2 slips': { rows: 2, percent: 10, cropped: 0, slipped: 1 },
  '2 of 10 slip 4 times': { rows: 10, percent: 10, cropped: 0, slipped: 2, slips: 4 },
  'all slip': { rows: 10, percent: 10, cropped: 0, slipped: 10 },
};

export async function recover(damage: Damage, seed: number): Promise<Recovery> {
  const below = diceOf(seed);
  const truth = evolveGenes(below, damage.rows, CODONS, damage.percent).map((row, i) =>
    i < damage.cropped ? cropped(below, row, 300) : row,
  );
  const { slips = 1 } = damage;
  const part = Math.floor((3 * CODONS - 60) / slips);
  const planted = truth.slice(0, damage.slipped).flatMap((_, i) =>
    Array.from({ length: slips }, (_, n) => ({
      name: `s${i + 1}`,
      position: slip(below, truth, i, 30 + n * part + below(part)),
    })),
  );
  const options = { codon: true, proof: false, threads: 1 };
  const { alignment, frameshifts = [] } = await align(named(truth.map(withoutGaps)), options);

  const rows = alignment.map(({ letters }) => letters);
  const pairOf = (all: string[], i: number, j: number): Layout => layoutOfRows([all[i], all[j]]);
  const spOf = (i: number): number =>
    mean(rows.flatMap((_, j) => (i === j ? [] : compareLayouts(pairOf(rows, i, j), pairOf(truth, i, j)).sp)));
  const found = planted.filter(({ name, position }) =>
    frameshifts.some((shift) => shift.name === name && Math.abs(shift.position - position) <= NEAR_LETTERS),
  );
  return {
    sp: Array.from({ length: Math.max(damage.cropped, damage.slipped, 1) }, (_, i) => spOf(i)),
    planted: planted.length,
    found: found.length,
    named: frameshifts.length,
  };
}

export async function benchCodons(seeds: number): Promise<void> {
  const table = [['genes', 'mean SP', 'least SP', 'rows under 0.98', 'slips', 'found', 'named']];
  for (const [kind, damage] of Object.entries(KINDS)) {
    const trials: Recovery[] = [];
    for (let seed = 0; seed < seeds; seed++) trials.push(await recover(damage, seed));
    const sp = trials.flatMap((trial) => trial.sp);
    const total = (key: 'planted' | 'found' | 'named'): string =>
      String(trials.reduce((sum, trial) => sum + trial[key], 0));
    const poor = `${sp.filter((share) => share < 0.98).length} of ${sp.length}`;
    const shares = [mean(sp), Math.min(...sp)].map((share) => share.toFixed(3));
    table.push([kind, ...shares, poor, total('planted'), total('found'), total('named')]);
  }
  printTable(table);
}
