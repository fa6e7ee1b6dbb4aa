import { readdirSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { align } from '#exalign/index';
import { search } from '#exalign/search/search';
import { Merger } from '#exalign/search/sorted/merge';
import { Steps } from '#exalign/search/sorted/steps';
import { rubikSpec } from '../../domains/reversible-puzzles.js';
import { scratch } from '../../helpers/cli.js';
import { named, relatives } from '../../msa/proof/families.js';

const solveCube = (algorithm) => async (options) => {
  const result = await search(await rubikSpec("R U2 F' L D B2 R' U F2"), { algorithm, ...options });
  return { ...result, answer: result.solution };
};

const alignRelatives = (count, gapOpen) => async (options) => {
  const result = await align(named(relatives(7, count, 20)), {
    preset: 'paper',
    heuristic: 'pairs',
    prove: true,
    algorithm: 'frontier',
    gapOpen,
    endGapOpen: gapOpen,
    gapExtend: 2,
    ...options,
    tuning: { noBeam: true, ...options.tuning },
  });
  return { ...result, answer: result.alignment };
};

const essence = ({ status, answer, expanded, generated }) => ({ status, answer, expanded, generated });

afterEach(() => vi.restoreAllMocks());

describe.each([
  ['pemm', solveCube('pemm')],
  ['fbs', solveCube('fbs')],
  ['frontier with a reverse', solveCube('frontier')],
  ['frontier by f', alignRelatives(4, 0)],
  ['frontier by depth', alignRelatives(4, 1)],
])('%s in very many runs', (_, solve) => {
  const scattered = { threads: 1, tuning: { tableNodes: 20 } };

  test('reads few of them in a task, and ends alike', async () => {
    const plain = await solve({ threads: 1 });
    const merge = vi.spyOn(Merger.prototype, 'merge');
    expect(essence(await solve(scattered))).toEqual(essence(plain));
    const runsRead = merge.mock.calls.map(([{ runs }]) => runs.length);
    expect(runsRead.filter((count) => count > 32)).toEqual([]);
  });

  test('resumes from a stop in the middle of merging them', async () => {
    const plain = await solve({ threads: 1 });
    const workDirs = [scratch()];
    const stopper = new AbortController();
    const { run } = Steps.prototype;
    let merges = 0;
    vi.spyOn(Steps.prototype, 'run').mockImplementation(function (kind, ...rest) {
      if (kind === 'mergeRuns' && ++merges === 2) stopper.abort();
      return run.call(this, kind, ...rest);
    });
    expect((await solve({ ...scattered, workDirs, signal: stopper.signal })).stoppedBy).toBe('signal');
    const resumed = await solve({ ...scattered, workDirs });
    expect([essence(resumed), resumed.resumed]).toEqual([essence(plain), true]);
    expect(readdirSync(workDirs[0])).toEqual([]);
  });
});
