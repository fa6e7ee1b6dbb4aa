import { Meter } from '#exalign/msa/bounds/meter';
import { Pairs } from '#exalign/msa/bounds/pairs';
import { Workspace } from '#exalign/msa/bounds/workspace';
import { complement } from '#exalign/msa/costs';
import { layoutOfRows, rowsOfLayout } from '#exalign/msa/layout';
import { prove } from '#exalign/msa/proof/prove';
import { Standing } from '#exalign/msa/proof/standing';
import { resolveScoring } from '#exalign/msa/scoring/resolve';
import { named } from './families.js';

export const objectiveOf = async (strings, options) =>
  (await resolveScoring(named(strings), options)).objective;

/** Runs `use` on filled pair tables whose slack is measured. */
export async function withPairs(objective, use, threads = 1) {
  const workspace = new Workspace(2 ** 30, threads, new Meter());
  try {
    const pairs = new Pairs(objective, workspace);
    await pairs.writeMatchCosts();
    await pairs.fill();
    await pairs.measureSlack();
    return await use(pairs);
  } finally {
    await workspace.close();
  }
}

/**
 * The proof from a poor start: all rows flush left. The usual first alignment of a tiny family is optimal,
 * which would hide a bound that is too strong.
 */
export async function proveFromScratch(
  strings,
  options,
  { heuristic = 'shifted', work = Infinity, onChange, bestKnown, ...search } = {},
) {
  const width = Math.max(...strings.map((letters) => letters.length));
  const start = layoutOfRows(strings.map((letters) => letters.padEnd(width, '-')));
  const stages = new Set();
  const bounds = [];
  const standing = new Standing(await objectiveOf(strings, options), start, (standing) => {
    stages.add(standing.stage);
    bounds.push(standing.bound);
    onChange?.(standing);
  });
  if (bestKnown !== undefined) standing.upperBound = complement(standing.objective, 2 * bestKnown);
  await prove(standing, {
    heuristic,
    work,
    search: { algorithm: 'pe2a', memoryBytes: 2 ** 30, threads: 1, ...search },
  });
  const { score, bound, counts, resumed } = standing;
  const alignment = named(rowsOfLayout(standing.layout, strings));
  return {
    alignment,
    status: standing.proven ? 'optimal' : 'bounded',
    score,
    bound,
    ...counts,
    resumed,
    stages,
    bounds,
  };
}
