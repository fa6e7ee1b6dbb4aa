import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { exalign, scratch } from '../helpers/cli.js';
import { needCommand } from '../helpers/needs.js';

const MARKUP = '<img/src=x/onerror=alert(1)>&amp;</script>';
const POOR = `>${MARKUP}\nMKVLAEWQ-\n>b\nMKVHLAEWQ\n`;

async function browse(context) {
  const executablePath = needCommand(context, 'chromium');
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({ executablePath });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const troubles = [];
  page.on('pageerror', (error) => troubles.push(error.message));
  page.on('console', (message) => troubles.push(message.text()));
  page.on('request', (request) => request.isNavigationRequest() || troubles.push(request.url()));
  return { page, troubles };
}

test('the reports of align and --certify show what the run found', async (context) => {
  const { page, troubles } = await browse(context);
  const cwd = scratch({ '<b>.fa': POOR });
  const open = async (...args) => {
    const { stderr } = await exalign([...args, '<b>.fa', '--report', 'out.html'], { cwd });
    await page.goto(pathToFileURL(join(cwd, 'out.html')).href);
    expect(stderr).toContain(await page.textContent('#verdict'));
  };
  const texts = (selector) => page.locator(selector).allTextContents();
  const hasPlottedBound = () =>
    page.$eval('#plot canvas', (canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      return data.some((red, i) => i % 4 === 0 && data[i + 3] > 200 && Math.abs(red - data[i + 2]) > 100);
    });

  await open('align');
  expect(await texts('h1, .row th')).toEqual(['<b>.fa', MARKUP, 'b']);
  expect(await texts('.row td:first-of-type')).toEqual(['MKV-LAEWQ', 'MKVHLAEWQ']);
  const colours = await page.$$eval('.row span', (spans) =>
    spans.map((span) => span.computedStyleMap().get('background-color').toString()),
  );
  expect(new Set(colours).size).toBe(5);
  expect((await texts('.conservation title')).slice(2, 4)).toEqual([
    'column 3: 100% identical',
    'column 4: 50% identical',
  ]);
  expect(await texts('.scores title')).toContain('column 8: score 17');
  expect(await hasPlottedBound()).toBe(true);
  expect(await texts('mark')).toEqual([]);

  await open('score', '--certify');
  expect(await page.textContent('#verdict')).toMatch(/exactly [\d.]+ below the optimum/);
  expect(await texts('.differs td:first-of-type')).toEqual(['   ▼▼▼▼▼▼', '   ▼▼▼▼▼▼']);
  expect(troubles).toEqual([]);
});
