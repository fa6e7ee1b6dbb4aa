import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { formatAlignment } from 'exalign';
import { evolveFamily } from '../../scripts/bench/evolve';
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

/** Runs a command on some files, and opens its report. */
async function openReport(context, files, line) {
  const opened = await browse(context);
  const cwd = scratch(files);
  const { stderr } = await exalign([...line.split(' '), '--threads', '1', '--report', 'out.html'], { cwd });
  await opened.page.goto(pathToFileURL(join(cwd, 'out.html')).href);
  return { ...opened, stderr };
}

test("a report of the model's alignment leads with its size, identity and confidence, and draws a given tree", async (context) => {
  const files = {
    in: '>Homo sapiens\nMKVLAEWQ\n>Homo erectus\nMKVLAEWE\n>c\nMKVHLAEWQ\n',
    tree: '((c,Homo_erectus),Homo_sapiens);',
  };
  const { page, texts, troubles } = await openReport(context, files, 'in --no-proof --tree tree');
  expect(await page.textContent('#verdict')).toMatch(
    /^3 protein sequences in 9 columns, 92% identity, [\d.]+% confidence$/,
  );
  expect(await page.innerText('body')).not.toMatch(/score|optimal/i);
  expect(await texts('.names div')).toEqual(['c', 'Homo erectus', 'Homo sapiens']);
  expect(await page.locator('.branches').count()).toBe(1);
  expect(troubles).toEqual([]);
});

test('the report of --codon has the scoring that was proven', async (context) => {
  const files = { in: '>a\nATGAAATGGTGTCAA\n>b\nATGAAGTGGCAG\n' };
  const { page, stderr } = await openReport(context, files, 'in --codon --preset blosum62');
  const [, scoring, verdict] = /sequences; (.*BLOSUM62.*): (.*proven optimal)/.exec(stderr);
  expect(await page.textContent('#details')).toContain(scoring);
  expect(await page.textContent('#verdict')).toBe(verdict);
  // Tryptophan against tryptophan in BLOSUM62.
  for (let column = 1; column < 7; column++) await page.press('.scroller', 'ArrowRight');
  expect(await page.textContent('.readout')).toMatch(/Column 7: .* score 11$/);
});

test('the alignments of --certify open at the letters that moved, and scroll together', async (context) => {
  const [{ letters }] = evolveFamily({ type: 'protein', count: 2, length: 500, divergence: 0.1 });
  const [head, tail] = [letters.slice(0, 300), letters.slice(300)];
  // The first columns differ in number too, without a letter that moves.
  const middles = ['WCHYP', 'WCHYP', 'W-CYP'];
  const rows = middles.map((middle, i) => ({ name: `r${i}`, letters: `-----${head}${middle}${tail}` }));
  const { page, texts } = await openReport(context, { in: formatAlignment(rows) }, 'score in --certify');
  const firstRows = async () => (await texts('.letters')).map((shown) => shown.slice(0, 60));
  expect(await texts('.letters')).toEqual([
    expect.stringContaining('W-CYP'),
    expect.stringContaining('WC-YP'),
  ]);
  const framed = await page.$$eval('.residues', (sheets) =>
    sheets.map((sheet) => {
      const { x, y, width, height } = sheet.querySelector('.moved').getBBox();
      return [sheet.querySelector('.letters').textContent.split('\n')[y][x], y, width, height];
    }),
  );
  expect(framed).toEqual(Array(2).fill(['C', 2, 1, 1]));

  for (const [side, left] of [
    [0, 700],
    [1, 3500],
  ]) {
    const [before] = await firstRows();
    await page
      .locator('.scroller')
      .nth(side)
      .evaluate((scroller, left) => scroller.scrollTo(left, 0), left);
    await expect.poll(async () => (await firstRows()).includes(before)).toBe(false);
    const [given, optimal] = await firstRows();
    expect(optimal).toContain(given.slice(1, -1));
  }
});
