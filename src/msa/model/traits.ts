// Families differ in how they evolve, and a distant pair cannot tell that of itself. So it is measured on the family's
// closer pairs and told to the model, much as FSA learns from its input (Bradley et al. 2009).
import type { Consensus } from '../profile/profile.js';
import { heaviestStretches } from '../profile/stretches.js';
import { spanTable } from '../tree/spanning-tree.js';
import type { Model, Traits } from './model.js';
import { matchesOf, read } from './network.js';

/** Pairs about this close have many differences, and little doubt of where those lie. */
const TELLING_CLOSENESS = 0.35;
/** One pair is aligned for so many sides, within these limits. */
const [SIDES_PER_PAIR, MOST_PAIRS, MOST_CELLS] = [3, 8, 1e6];
const BREAK_COST = 0.6;
/** Matches up to this far apart are neighbours. */
const NEIGHBOURHOOD = 8;
/** The medians of the families of structures, and how many observations they count as. */
const USUAL = { gapsPerMismatch: 0.03, mismatches: 150, correlation: 0.05, neighbours: 2000 };

/** Whether each match of a pair's alignment is of equal letters, and how many gaps lie between them. */
function differencesOf(
  model: Model,
  first: Consensus,
  second: Consensus,
  closeness: number,
): { isEqual: number[]; gaps: number } {
  const matches = matchesOf(model, read(model, first), read(model, second), closeness);
  const stretches = heaviestStretches(matches, second.codes.length, BREAK_COST);
  const isEqual: number[] = [];
  for (const { x, y, length } of stretches)
    for (let n = 0; n < length; n++) isEqual.push(+(first.codes[x + n] === second.codes[y + n]));
  return { isEqual, gaps: Math.max(0, stretches.length - 1) };
}

/** `closeness` is the square table of the sides. */
export function traitsOf(model: Model, sides: readonly Consensus[], closeness: Float32Array): Traits {
  const offTarget = (edge: { closeness: number }): number => Math.abs(edge.closeness - TELLING_CLOSENESS);
  const pairs = spanTable(closeness, [...sides.keys()])
    .filter(({ from, to }) => sides[from].codes.length * sides[to].codes.length <= MOST_CELLS)
    .sort((a, b) => offTarget(a) - offTarget(b))
    .slice(0, Math.min(MOST_PAIRS, Math.floor(sides.length / SIDES_PER_PAIR)));
  let { mismatches, neighbours } = USUAL;
  let [allGaps, correlations] = [USUAL.gapsPerMismatch * mismatches, USUAL.correlation * neighbours];
  for (const { from, to, closeness } of pairs) {
    const { isEqual, gaps } = differencesOf(model, sides[from], sides[to], closeness);
    const equal = isEqual.reduce((sum, each) => sum + each, 0);
    allGaps += gaps;
    mismatches += isEqual.length - equal;
    const identity = equal / isEqual.length;
    if (!(identity > 0 && identity < 1)) continue;
    for (let x = 1; x < isEqual.length; x++) {
      for (let before = Math.max(0, x - NEIGHBOURHOOD); before < x; before++, neighbours++)
        correlations +=
          ((isEqual[x] - identity) * (isEqual[before] - identity)) / (identity * (1 - identity));
    }
  }
  return [
    Math.sqrt(allGaps / mismatches / USUAL.gapsPerMismatch) - 1,
    Math.tanh(correlations / neighbours / USUAL.correlation - 1),
  ];
}
