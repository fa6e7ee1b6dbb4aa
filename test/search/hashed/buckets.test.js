import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { search } from '#exalign/search/search';
import { scratch } from '../../helpers/cli.js';
import { expectValid, graphSpec, randomGraph } from '../graphs.js';

const withoutBytes = (result) => ({ ...result, bytesWritten: 0 });

describe.each([
  { algorithm: 'hbddd', costs: 'word', acyclic: false },
  { algorithm: 'hbddd', costs: 'word', acyclic: true },
  { algorithm: 'pedal', costs: 'real', acyclic: false },
  { algorithm: 'pe2a', costs: 'double', acyclic: true },
])('$algorithm, acyclic: $acyclic', ({ algorithm, ...shape }) => {
  const graph = randomGraph({ seed: 3, size: 400, spread: 4, ...shape });

  test.each([Infinity, 150])(
    'is the same on threads and on disk, up to %d expansions',
    async (maxExpansions) => {
      const run = (threads, tuning, workDirs) =>
        search(graphSpec(graph), {
          algorithm,
          maxExpansions,
          threads,
          workDirs,
          tuning: { tableNodes: 32, ...tuning },
        });
      const inline = await run(1);
      const onDisk = await run(1, { residentBytes: 0 }, [scratch(), scratch()]);
      const threaded = await run(3, { residentBytes: 100_000, alwaysThreads: true });

      expectValid(graph, inline);
      expect(inline.status).toBe(maxExpansions === Infinity ? 'optimal' : 'stopped');
      expect(inline.bytesWritten).toBe(0);
      for (const result of [onDisk, threaded]) {
        expect(result.bytesWritten).toBeGreaterThan(0);
        expect(withoutBytes(result)).toEqual(inline);
      }
    },
  );

  test('goes on from where a budget stopped it, and then leaves no file', async () => {
    const workDirs = [scratch(), scratch()];
    const options = { algorithm, workDirs, threads: 1, tuning: { tableNodes: 32 } };
    const stopped = await search(graphSpec(graph), { ...options, maxExpansions: 150 });
    const finished = await search(graphSpec(graph), options);
    expectValid(graph, finished);
    expect([stopped.resumed, finished.resumed, finished.status]).toEqual([false, true, 'optimal']);
    expect(workDirs.flatMap((folder) => readdirSync(folder))).toEqual([]);
  });
});
