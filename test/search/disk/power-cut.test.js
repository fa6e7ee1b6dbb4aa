import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { search } from '#exalign/search/search';
import { tilesSpec } from '../../domains/puzzles.js';
import { scratch } from '../../helpers/cli.js';
import { watch } from '../../helpers/watch-files.js';

test('no change of checkpoint depends on a name that a power cut could undo', async () => {
  const workDirs = [join(scratch(), 'new/work'), scratch()];
  const isBlob = (path) => path.endsWith('.exalign-blob');
  // Names made or deleted since their folder was last synced.
  const unsynced = new Set();
  const faults = [];
  let [lastOpened, checkpoints, deletions] = ['', 0, 0];
  watch('openSync', (path) => (lastOpened = path));
  watch('fsyncSync', () => unsynced.forEach((path) => dirname(path) === lastOpened && unsynced.delete(path)));
  watch('mkdirSync', (path) => unsynced.add(path));
  watch('renameSync', (_, path) => {
    if (isBlob(path)) {
      checkpoints++;
      faults.push(...unsynced);
    }
    unsynced.add(path);
  });
  watch('rmSync', (path) => {
    if (isBlob(path)) unsynced.add(path);
    if (!path.endsWith('.nodes')) return;
    deletions++;
    faults.push(...[...unsynced].filter(isBlob));
  });

  const tuning = { tableNodes: 600, residentBytes: 50_000, checkpointMilliseconds: 0 };
  const { solution } = await search(tilesSpec([8, 0, 6, 5, 4, 7, 2, 3, 1]), { workDirs, threads: 1, tuning });
  expect(solution.cost).toBe(31);
  expect(Math.min(checkpoints, deletions)).toBeGreaterThan(10);
  expect(faults).toEqual([]);
});
