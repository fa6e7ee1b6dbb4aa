import { expect, onTestFinished, test } from 'vitest';
import { InputError } from '#exalign/errors';
import { TaskPool } from '#exalign/runtime/node/task-pool';
import { ThreadDied } from '#exalign/runtime/thread';

function poolWith(options) {
  const pool = new TaskPool({ entry: new URL('pooled-task.js', import.meta.url), size: 1, ...options });
  onTestFinished(() => pool.close());
  return pool;
}

test('errors keep their name and code, and the thread goes on', async () => {
  const pool = poolWith({ setup: 'given' });
  const first = await pool.run('report');
  await expect(pool.run('refuse')).rejects.toBeInstanceOf(InputError);
  await expect(pool.run('fill')).rejects.toMatchObject({ name: 'RangeError', code: 'ENOSPC' });
  expect(await pool.run('report')).toEqual({ setup: 'given', threadId: first.threadId });
});

test('a stop reaches a running task, and a thread that starts later', async () => {
  const stop = new AbortController();
  const pool = poolWith({ size: 2, stop: stop.signal });
  await pool.run('report');
  const running = pool.run('wait');
  setImmediate(() => stop.abort());
  expect(await running).toBe('stopped');
  expect(await Promise.all([pool.run('wait'), pool.run('wait')])).toEqual(['stopped', 'stopped']);
});

test('a thread that dies or is killed fails its task, leaves none waiting, and is replaced', async () => {
  const pool = poolWith({});
  const [died, queued] = await Promise.allSettled([pool.run('exit'), pool.run('report')]);
  expect(died.reason).toBeInstanceOf(ThreadDied);
  expect([died.reason.message, queued.status]).toEqual([expect.stringContaining('7'), 'rejected']);
  const { threadId } = await pool.run('report');
  await expect(pool.run('wait', AbortSignal.timeout(10))).rejects.toBeInstanceOf(ThreadDied);
  expect((await pool.run('report')).threadId).toBeGreaterThan(threadId);
  await pool.close();
  await expect(pool.run('report')).rejects.toThrow('closed');
});

test('a thread that cannot start fails the task, with the cause', async () => {
  const pool = poolWith({ entry: new URL('missing.js', import.meta.url) });
  await expect(pool.run('report')).rejects.toThrow('missing.js');
});
