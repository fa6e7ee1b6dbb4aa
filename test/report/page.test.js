import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { browse, MARKUP } from '../helpers/browser.js';
import { exalign, scratch } from '../helpers/cli.js';

const POOR = `>${MARKUP}\nMKVLAEWQ-\n>b\nMKVHLAEWQ\n`;

test('the reports of align and --certify show what the run found', async (context) => {
  const { page, troubles, texts } = await browse(context);
  const cwd = scratch({ '<b>.fa': POOR });
  const open = async (...args) => {
    const { stderr } = await exalign([...args, '<b>.fa', '--report', 'out.html'], { cwd });
    await page.goto(pathToFileURL(join(cwd, 'out.html')).href);
    expect(stderr).toContain(await page.textContent('#verdict'));
  };
  const hasPlottedBound = () =>
    page.$eval('#plot canvas', (canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      return data.some((red, i) => i % 4 === 0 && data[i + 3] > 200 && Math.abs(red - data[i + 2]) > 100);
    });

  const readouts = async () => {
    const lines = [];
    for (const key of ['Home', ...Array(8).fill('ArrowRight')]) {
      await page.locator('.scroller').first().press(key);
      lines.push(await page.textContent('.readout'));
    }
    return lines;
  };

  await open('align', '--preset', 'pam250');
  await page.getByLabel('Guide tree').uncheck();
  expect(await texts('h1, .names div')).toEqual(['<b>.fa', MARKUP, 'b']);
  expect(await texts('.letters')).toEqual(['MKV-LAEWQ\nMKVHLAEWQ']);
  const lines = await readouts();
  expect(lines[3]).toMatch(/: gap\. Column 4: .*conservation 50%/);
  expect(lines[7]).toMatch(/: W7\. Column 8: confidence \d+%, conservation 100%, score 17$/);
  expect(await hasPlottedBound()).toBe(true);
  expect(await texts('.titles div')).not.toContain('differs');

  await open('score', '--certify');
  expect(await page.textContent('#verdict')).toMatch(/exactly [\d.]+ below the optimum/);
  expect(await texts('.letters')).toEqual(['MKVLAEWQ-\nMKVHLAEWQ', 'MKV-LAEWQ\nMKVHLAEWQ']);
  expect((await readouts()).map((line) => (line.includes('differs') ? 'x' : '.')).join('')).toBe('...xxxxxx');
  expect(troubles).toEqual([]);
});
