import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { align, InputError, readSequences } from '#exalign/index';
import { WorkDirectory } from '#exalign/search/storage/work-directory';
import { exalign, scratch } from '../helpers/cli.js';
import { needShared } from '../helpers/needs.js';
import { named, relatives } from './families.js';

const FAMILY = named(relatives(7, 5, 70));
const essence = ({ alignment, status, score, bound, expanded }) => ({
  alignment,
  status,
  score,
  bound,
  expanded,
});

test.for([{ work: Infinity }, { work: 6e7 }])(
  '1, 2 and 4 threads give the same result on $work units of work',
  async ({ work }) => {
    const results = [];
    for (const threads of [1, 2, 4]) {
      results.push(
        essence(await align(named(relatives(3, 6, 90)), { threads, tuning: { work, alwaysThreads: true } })),
      );
    }
    expect(results[0].status).toBe(work === Infinity ? 'optimal' : 'bounded');
    expect(results).toEqual([results[0], results[0], results[0]]);
  },
);

test('the quick families of Reference 1 get their published scores', async (context) => {
  const folder = needShared(context, 'data/ref1');
  const rows = readFileSync(join(folder, 'optimal.tsv'), 'utf8').trim().split('\n').slice(1);
  let checked = 0;
  for (const [family, , optimum] of rows.map((row) => row.split('\t'))) {
    const sequences = await readSequences(join(folder, 'in', family));
    if (sequences.some(({ letters }) => letters.length > 330)) continue;
    const { status, score } = await align(sequences, { preset: 'paper', prove: true, threads: 1 });
    expect([family, status, score]).toEqual([family, 'optimal', Number(optimum)]);
    checked++;
  }
  expect(checked).toBeGreaterThan(40);
});

test('memory that holds no triples falls back on pairs, and says so', async () => {
  const roomy = await align(FAMILY, { prove: true });
  const tight = await align(FAMILY, { prove: true, memoryBytes: 121.25 * 2 ** 20 });
  expect(roomy.memoryLimited).toBeUndefined();
  expect(tight).toMatchObject({ status: 'optimal', score: roomy.score, memoryLimited: true });
});

describe('checkpoints', () => {
  const tuning = { checkpointMilliseconds: 0, sweepsFirst: 12 };

  async function interrupted(workDirs, stageCount) {
    const controller = new AbortController();
    const onProgress = ({ stage }) =>
      stage.startsWith('shifting') && --stageCount === 0 && controller.abort();
    const result = await align(FAMILY, {
      prove: true,
      workDirs,
      tuning,
      signal: controller.signal,
      onProgress,
    });
    expect(result).toMatchObject({ status: 'bounded', stoppedBy: 'signal' });
  }

  test.for([2, 5, 9])(
    'a run stopped in sweep %i resumes to the same result, and leaves nothing',
    async (sweeps) => {
      const workDirs = [scratch()];
      await interrupted(workDirs, sweeps);
      const resumed = await align(FAMILY, { prove: true, workDirs, tuning });
      expect(resumed.resumed).toBe(true);
      expect(essence(resumed)).toEqual(essence(await align(FAMILY, { prove: true, tuning })));
      expect(readdirSync(workDirs[0])).toEqual([]);
    },
  );

  test('other scoring or another format version is refused', async () => {
    const workDirs = [scratch()];
    await interrupted(workDirs, 3);
    await expect(align(FAMILY, { workDirs, gapOpen: 11 })).rejects.toThrow(/other input or options/);
    const folder = join(workDirs[0], 'exalign-work');
    WorkDirectory.prototype.save.call(
      { pathOf: (name) => join(folder, `${name}.exalign-blob`) },
      'shifting',
      [Buffer.from('{"version":99}')],
    );
    await expect(align(FAMILY, { workDirs })).rejects.toThrow(/format version 99/);
  });

  test('the same command resumes after kill -9', async () => {
    const fasta = named(relatives(11, 6, 150))
      .map(({ name, letters }) => `>${name}\n${letters}\n`)
      .join('');
    const folder = scratch({ 'in.fa': fasta });
    const args = ['in.fa', '--prove', '--threads', '1', '--work-dir', 'work', '--stats', 'stats.json'];
    const killed = exalign(args, { cwd: folder });
    await expect
      .poll(() => readdirSync(folder, { recursive: true }).join(), { timeout: 60_000, interval: 20 })
      .toMatch(/shifting.exalign-blob(,|$)/);
    killed.child.kill('SIGKILL');
    await killed;
    expect((await exalign(args, { cwd: folder })).status).toBe(0);
    expect(JSON.parse(readFileSync(join(folder, 'stats.json'), 'utf8'))).toMatchObject({
      resumed: true,
      status: 'optimal',
    });
  });
});

test.for([
  [[], {}, /no sequences/],
  [['AC1D', 'ACD'], {}, /stray character '1' in "s0"/],
  [['--', 'ACD'], {}, /"s0" has no letters/],
  [['ACD'], { algorithm: 'magic' }, /unknown algorithm/],
  [['ACD'], { heuristic: 'magic' }, /unknown heuristic/],
  [['ACD'], { threads: 0 }, /threads must be/],
  [['ACD'], { timeLimitSeconds: NaN }, /timeLimitSeconds must be/],
  [['ACD'], { memoryBytes: 1e6 }, /too small/],
  [['ACD', 'AD'], { incumbent: named(['ACD']) }, /1 rows for 2/],
  [['ACD', 'AD'], { incumbent: named(['ACD', 'A-E']) }, /row 2 of the incumbent/],
])('refuses %j with %o', async ([strings, options, message]) => {
  const refusal = align(named(strings), options);
  await expect(refusal).rejects.toThrow(message);
  await expect(refusal).rejects.toBeInstanceOf(InputError);
});
