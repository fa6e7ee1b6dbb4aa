import { expect, test } from 'vitest';
import { History } from '#exalign/report/history';

function historyOf(...steps) {
  const history = new History();
  steps.forEach(([score, bound], seconds) => history.record({ seconds, score, bound }));
  return history;
}

test('a first bound that dwarfs the rest is left out, and so are moments when nothing moved', () => {
  const history = historyOf([0, 9000], [10, 9000], [10, 50], [10, 50], [20, 30], [20, 30], [20, 30]);
  expect(history.moments.map(({ seconds }) => seconds)).toEqual([2, 4, 6]);
  expect(history.closed).toBe(0.75);
});

test.each([
  [[10, 50], 0.6],
  [[10, 10], 1],
])('the first bound stays when %j follows it', (next, closed) => {
  const history = historyOf([0, 100], next);
  expect([history.moments.length, history.closed]).toEqual([2, closed]);
});
