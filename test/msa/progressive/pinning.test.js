import { expect, test, vi } from 'vitest';
import { add, score } from '#exalign/index';
import { scratchKernels } from '#exalign/msa/scratch';
import { fixedRandom } from '#exalign/random';
import { withoutGaps } from '#exalign/sequence';
import { planter } from '../planted.js';

const random = fixedRandom();
const numbers = (length, least, most) =>
  Array.from({ length }, () => least + Math.floor(random() * (most - least + 1)));

/** The kernel's plain twin: each match follows its neighbour, or pays for a break. */
function mostPoints(scores, breaks, codes) {
  const ending = [];
  for (const [x, code] of codes.entries()) {
    ending[x] = breaks.map((cost, y) => {
      const before = ending.slice(0, x).flatMap((row) => row.slice(0, y));
      return scores[code][y] + Math.max(Math.max(0, ...before) - cost, ending[x - 1]?.[y - 1] ?? -Infinity);
    });
  }
  return Math.max(0, ...ending.flat());
}

function chainByKernel(scores, breaks, codes) {
  const scratch = scratchKernels();
  const at = scratch.reserve({
    scores: 1024,
    breaks: 256,
    codes: 64,
    matches: 512,
    ending: 8192,
    best: 8192,
  });
  new Int16Array(scratch.buffer, at.scores).set(scores.flat());
  new Int16Array(scratch.buffer, at.breaks).set(breaks);
  new Uint8Array(scratch.buffer, at.codes).set(codes);
  const tables = [at.scores, 2 * breaks.length, at.breaks, breaks.length, at.codes, codes.length];
  const length = scratch.kernels.chainByScores(at.matches, ...tables, at.ending, at.best);
  const matches = new Int32Array(scratch.buffer, at.matches);
  return Array.from({ length }, (_, n) => [matches[2 * n], matches[2 * n + 1]]).reverse();
}

test('the kernel finds the chain with the most points', () => {
  for (let run = 0; run < 150; run++) {
    const [width, length] = numbers(2, 1, 26);
    const scores = Array.from({ length: 3 }, () => numbers(width, -12, 12));
    const [breaks, codes] = [numbers(width, 1, 15), numbers(length, 0, 2)];
    let [points, last] = [0, undefined];
    for (const [y, x] of chainByKernel(scores, breaks, codes)) {
      expect(!last || (y > last.y && x > last.x)).toBe(true);
      points += scores[codes[x]][y] - (last?.y === y - 1 && last.x === x - 1 ? 0 : breaks[y]);
      last = { x, y };
    }
    expect(points).toBe(mostPoints(scores, breaks, codes));
  }
});

test('reads that are added after a stop still find their places', async () => {
  const { plant, below } = planter('dna', 3);
  const reads = Array.from({ length: 60 }, () => below(500)).map((start) => [[start, start + 100]]);
  const truth = plant(600, [[[0, 600]], [[0, 600]], ...reads], 0.03);
  const onWarning = vi.fn();
  const { alignment } = await add(truth.slice(2).map(withoutGaps), truth.slice(0, 2), {
    signal: AbortSignal.abort(),
    onWarning,
  });
  expect(onWarning).toHaveBeenCalledWith(expect.stringContaining('a matrix finished it'));
  expect((await score(alignment, { reference: truth })).sp).toBeGreaterThan(0.98);
});
