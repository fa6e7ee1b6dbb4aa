import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, run } from '../helpers/cli.js';
import { installedPackage } from '../helpers/package.js';

test("the docs' own domain sorts its pancakes, from the installed package", async () => {
  const cwd = mkdtempSync(join(await installedPackage(), 'pancakes-'));
  const page = readFileSync(join(ROOT, 'docs/search.md'), 'utf8');
  for (const [, name, code] of page.matchAll(/^```js\n\/\/ (\S+)\n([^]*?)^```/gm))
    writeFileSync(join(cwd, name), code);
  const { stdout, stderr } = await run(process.execPath, ['sort.js'], { cwd });
  const [status, cost, ...flips] = stdout.trim().split(' ');
  expect([stderr, status, flips.length]).toEqual(['', 'optimal', Number(cost)]);

  const stack = JSON.parse(/stack: (\[.*\])/.exec(page)[1]);
  // Every pair of neighbours must be parted, the bottom one and the plate included.
  expect(flips.length).toBeGreaterThanOrEqual(stack.length);
  for (const flipped of flips) stack.unshift(...stack.splice(0, Number(flipped)).reverse());
  expect(stack).toEqual([...stack.keys()]);
});
