import { Meter } from '#exalign/runtime/meter';
import { Pairs } from '#exalign/msa/bounds/pairs';
import { TableMemory } from '#exalign/msa/bounds/table-memory';
import { complement } from '#exalign/msa/scoring/costs';
import { layoutOfRows, rowsOfLayout } from '#exalign/msa/layout';
import { prove } from '#exalign/msa/proof/prove';
import { ProofState } from '#exalign/msa/proof/state';
import { resolveScoring } from '#exalign/msa/objectives/resolve';
import { named } from './families.js';

export const objectiveOf = async (strings, options) =>
  (await resolveScoring(named(strings), options)).objective;

/** Runs `use` on filled pair tables whose slack is measured. */
export async function withPairs(objective, use, threads = 1) {
  const memory = new TableMemory(2 ** 30, threads, new Meter());
  try {
    const pairs = new Pairs(objective, memory);
    await pairs.writeMatchCosts();
    await pairs.fill();
    await pairs.measureSlack();
    return await use(pairs);
  } finally {
    await memory.close();
  }
}

/**
 * The proof from a poor start: all rows flush left. The usual first alignment of a tiny family is optimal,
 * which would hide a bound that is too strong.
 */
export async function proveFromScratch(
  strings,
  options,
  { heuristic = 'shifted', work = Infinity, effort, onChange, bestKnown, ...search } = {},
) {
  const width = Math.max(...strings.map((letters) => letters.length));
  const start = layoutOfRows(strings.map((letters) => letters.padEnd(width, '-')));
  const stages = new Set();
  const bounds = [];
  const state = new ProofState(await objectiveOf(strings, options), start, (state) => {
    stages.add(state.stage);
    bounds.push(state.bound);
    onChange?.(state);
  });
  if (bestKnown !== undefined) state.upperBound = complement(state.objective, 2 * bestKnown);
  await prove(state, {
    heuristic,
    effort: effort ?? (work === Infinity ? 'unlimited' : 'capped'),
    search: {
      algorithm: 'pe2a',
      memoryBytes: 2 ** 30,
      threads: 1,
      ...search,
      tuning: { work, ...search.tuning },
    },
  });
  const { score, bound, counts, resumed } = state;
  const alignment = named(rowsOfLayout(state.layout, strings));
  return {
    alignment,
    status: state.proven ? 'optimal' : 'bounded',
    score,
    bound,
    ...counts,
    resumed,
    stages,
    warnings: state.warnings,
    bounds,
  };
}
