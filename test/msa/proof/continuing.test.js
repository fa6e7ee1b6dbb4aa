import { expect, test } from 'vitest';
import { search } from '#exalign/search/search';
import { relatives } from './families.js';
import { objectiveOf, withPairs } from './stages.js';

const LATTICE = new URL('../../../dist/msa/lattice/domain.js', import.meta.url);

test.for([
  ['one table', {}],
  ['buckets', { tableNodes: 256 }],
])('a search in %s that is given more goes on from where it was', async ([, tuning]) =>
  withPairs(await objectiveOf(relatives(2, 4, 24), { preset: 'pam250' }), async (pairs) => {
    const settings = pairs.lattice({ pairs: await pairs.fill(), triples: [], scale: 1, unit: 1 });
    const run = (options) =>
      search({ module: LATTICE, settings }, { algorithm: 'pe2a', threads: 1, tuning, ...options });
    const whole = await run();
    let grants = 0;
    const moreExpansions = ({ expanded }) => (grants++, expanded);
    const { status, lowerBound, expanded } = await run({ maxExpansions: 4, moreExpansions });
    expect([status, lowerBound]).toEqual(['optimal', whole.lowerBound]);
    expect(grants).toBeGreaterThan(4);
    expect(expanded).toBeLessThan(1.2 * whole.expanded);
  }),
);
