import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { align, InputError, readSequences } from '#exalign/index';
import { pairTableBytes } from '#exalign/msa/bounds/pairs';
import { LEAST_MEMORY_BYTES } from '#exalign/msa/memory';
import { writeBlob } from '#exalign/search/disk/files';
import { exalign, scratch } from '../../helpers/cli.js';
import { needShared } from '../../helpers/needs.js';
import { named, relatives } from './families.js';

const FAMILY = named(relatives(7, 5, 56));
const essence = ({ alignment, status, score, bound, expanded }) => ({
  alignment,
  status,
  score,
  bound,
  expanded,
});

test.for([{ work: Infinity }, { work: 4e7 }])(
  '1, 2 and 4 threads give the same result on $work units of work',
  async ({ work }) => {
    const results = [];
    for (const threads of [1, 2, 4]) {
      results.push(
        essence(await align(named(relatives(3, 5, 64)), { threads, tuning: { work, alwaysThreads: true } })),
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
    if (sequences.some(({ letters }) => letters.length > 200)) continue;
    const { status, score } = await align(sequences, { preset: 'paper', prove: true, threads: 1 });
    expect([family, status, score]).toEqual([family, 'optimal', Number(optimum)]);
    checked++;
  }
  expect(checked).toBeGreaterThan(25);
});

test('memory that holds no triples falls back on pairs, and says so', async () => {
  const family = FAMILY.slice(0, 4);
  const memoryBytes = LEAST_MEMORY_BYTES + pairTableBytes(family.map(({ letters }) => letters.length));
  const roomy = await align(family, { prove: true });
  const tight = await align(family, { prove: true, memoryBytes });
  expect(roomy.memoryLimited).toBeUndefined();
  expect(tight).toMatchObject({ status: 'optimal', score: roomy.score, memoryLimited: true });
});

test('thirty unrelated sequences, with a billion moves a node, end within their work', async () => {
  const family = named(Array.from({ length: 30 }, (_, seed) => relatives(seed, 1, 40)[0].slice(0, 30)));
  for (const options of [{}, { heuristic: 'pairs', cutoff: 1e6 }]) {
    expect(await align(family, { ...options, tuning: { work: 4e8 } })).toMatchObject({
      status: 'bounded',
      stoppedBy: 'effort',
    });
  }
});

describe('checkpoints', () => {
  const tuning = { checkpointMilliseconds: 0, sweepsFirst: 12 };

  async function interrupted(workDirs, stopStage, family = FAMILY) {
    const controller = new AbortController();
    const onProgress = ({ stage }) => stage.startsWith(stopStage) && controller.abort();
    const result = await align(family, {
      prove: true,
      workDirs,
      tuning,
      signal: controller.signal,
      onProgress,
    });
    expect(result).toMatchObject({ status: 'bounded', stoppedBy: 'signal' });
    return result;
  }

  test.for([2, 3])(
    'a run stopped in round %i resumes to the same result, and leaves nothing',
    async (round) => {
      const workDirs = [scratch()];
      await interrupted(workDirs, `shifting, round ${round}`);
      const resumed = await align(FAMILY, { prove: true, workDirs, tuning });
      expect(resumed.resumed).toBe(true);
      expect(essence(resumed)).toEqual(essence(await align(FAMILY, { prove: true, tuning })));
      expect(readdirSync(workDirs[0])).toEqual([]);
    },
  );

  test('a run of capped effort keeps the checkpoint that it took up', async () => {
    const workDirs = [scratch()];
    await interrupted(workDirs, 'shifting, round 2');
    expect(await align(FAMILY, { workDirs, tuning: { work: 1e6 } })).toMatchObject({
      status: 'bounded',
      resumed: true,
    });
    expect(await align(FAMILY, { workDirs, prove: true })).toMatchObject({
      status: 'optimal',
      resumed: true,
    });
  });

  test('other scoring or another format version is refused', async () => {
    const workDirs = [scratch()];
    await interrupted(workDirs, 'shifting, round 2');
    await expect(align(FAMILY, { workDirs, gapOpen: 11 })).rejects.toThrow(/other input or options/);
    writeBlob(join(workDirs[0], 'exalign-work/shifting.exalign-blob'), [Buffer.from('{"version":99}')]);
    await expect(align(FAMILY, { workDirs })).rejects.toThrow(/format version 99/);
  });

  test('a run resumes after kill -9', async () => {
    const family = named(relatives(11, 6, 110));
    const folder = scratch({ 'in.fa': family.map(({ name, letters }) => `>${name}\n${letters}\n`).join('') });
    const killed = exalign(['in.fa', '--prove', '--threads', '1', '--work-dir', '.'], { cwd: folder });
    const blob = join(folder, 'exalign-work/shifting.exalign-blob');
    await expect.poll(() => existsSync(blob), { timeout: 100_000 }).toBe(true);
    killed.child.kill('SIGKILL');
    await killed;
    expect(await interrupted([folder], 'shifting', family)).toMatchObject({ resumed: true });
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
