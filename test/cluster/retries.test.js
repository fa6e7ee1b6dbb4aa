import { expect, test } from 'vitest';
import { planRetry } from '#exalign/cluster/retries';

const workersOf = (names) => new Map([...names].map((name) => [name, 1000]));
const failuresOn = (names, details) =>
  [...names].map((worker) => ({ worker, memoryBytes: 1000, cause: 'disk full', ...details }));

test('a task goes on past any number of broken workers, at once, while one has not tried it', () => {
  expect(planRetry(failuresOn('abcdef'), workersOf('abcdefg'))).toEqual({
    avoid: [...'abcdef'],
    delayMilliseconds: 0,
  });
});

test('a task that four healthy workers fail is not handed to the rest', () => {
  const plan = (names) => planRetry(failuresOn(names, { wasHealthy: true }), workersOf('abcdefg'));
  expect(plan('abc')).toEqual({ avoid: [...'abc'], delayMilliseconds: 2000 });
  expect(plan('abcd')).toBeUndefined();
});

test('few workers take turns, with delays, until the fourth failure', () => {
  const plan = (names, present) => planRetry(failuresOn(names), workersOf(present));
  expect(plan('a', 'a')).toEqual({ avoid: [], delayMilliseconds: 500 });
  expect(plan('aba', 'ab')).toEqual({ avoid: ['a'], delayMilliseconds: 2000 });
  expect(plan('abab', 'ab')).toBeUndefined();
  expect(plan('aaaa', '')).toBeUndefined();
});

test('bad input is final, unless it is too large and a worker has clearly more memory', () => {
  const workers = new Map(Object.entries({ a: 1000, b: 1010, c: 4000 }));
  const plan = (cause) => planRetry(failuresOn('aa', { isBadInput: true, cause }), workers);
  expect(plan('stray "?"')).toBeUndefined();
  expect(plan('the memory limit is 1M')).toEqual({ avoid: ['a', 'b'], delayMilliseconds: 0 });
  workers.delete('c');
  expect(plan('the memory limit is 1M')).toBeUndefined();
});
