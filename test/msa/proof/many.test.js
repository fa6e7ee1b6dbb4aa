import fc from 'fast-check';
import { expect, test } from 'vitest';
import { align } from '#exalign/index';
import { evolveFamily } from '../../../scripts/bench/evolve.js';
import { scratch } from '../../helpers/cli.js';
import { anyFamily, expectHonest, named, scoringOf, seeded } from './families.js';
import { optimalScore } from './oracle.js';

/** Of four strings, which makes the most rows that the oracle can rescore. */
const COPIES = 8;

/**
 * One copy of each string, however chosen, scores no more than the strings' optimum, and two copies of one no more
 * than theirs. Giving the copies equal rows reaches both.
 */
function optimumOfCopies(strings, scoring) {
  const twins = strings.reduce((sum, letters) => sum + optimalScore([letters, letters], scoring), 0);
  return COPIES ** 2 * optimalScore(strings, scoring) + ((COPIES * (COPIES - 1)) / 2) * twins;
}

test('sweeps alone prove too many sequences for a search, as exhaustive search of their copies shows', async () => {
  let provenBySweeps = 0;
  const holds = async ({ strings, options }) => {
    const family = strings.flatMap((letters) => Array(COPIES).fill(letters));
    let hasSwept = false;
    const onProgress = ({ stage }) => (hasSwept ||= stage.startsWith('shifting'));
    const result = await align(named(family), { ...options, threads: 1, onProgress, tuning: { work: 3e8 } });
    expectHonest(result, family, options, optimumOfCopies(strings, scoringOf(options)));
    if (hasSwept && result.status === 'optimal') provenBySweeps++;
  };
  await fc.assert(fc.asyncProperty(anyFamily([4], { 4: 5 }), holds), seeded(5));
  expect(provenBySweeps).toBeGreaterThan(0);
});

test('their sweeps keep checkpoints, even where the family could be cut into pieces', async () => {
  const family = evolveFamily({ type: 'protein', count: 32, length: 12, divergence: 0.5 });
  const tuning = { checkpointMilliseconds: 0, pieceCells: 1 };
  const options = { preset: 'pam250', prove: true, threads: 1, workDirs: [scratch()], tuning };
  const controller = new AbortController();
  let sweeps = 0;
  const onProgress = ({ stage }) => stage.startsWith('shifting') && ++sweeps > 2 && controller.abort();
  const stopped = await align(family, { ...options, onProgress, signal: controller.signal });
  const resumed = await align(family, { ...options, tuning: {} });
  expect([stopped.status, resumed.status, resumed.resumed]).toEqual(['bounded', 'optimal', true]);
});
