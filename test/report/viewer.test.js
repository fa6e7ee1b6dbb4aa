import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { jsonElement } from '#exalign/report/html';
import { browse } from '../helpers/browser.js';
import { ROOT } from '../helpers/cli.js';

const built = (name) => readFileSync(join(ROOT, 'dist/report', name), 'utf8');
const rowsOf = (letters) => Object.entries(letters).map(([name, letters]) => ({ name, letters }));

/** `data` is a viewer's data, or a function that makes them in the page. */
async function view(context, data, options) {
  const opened = await browse(context, options);
  const { page } = opened;
  await page.setContent(`<!doctype html><style>${built('browser.css')}</style>
<div class="alignment">${jsonElement(typeof data === 'function' ? null : data)}</div>`);
  if (typeof data === 'function') {
    await page.evaluate(`document.querySelector('script').text = JSON.stringify((${data})()); 0`);
  }
  await page.evaluate(built('browser.js'));
  await page.waitForSelector('.names div');
  return opened;
}

/** The colour behind each letter of the first row. */
const colours = (page) =>
  page.$eval('.residues canvas', (canvas) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, 1);
    const hex = Array.from(data, (byte) => byte.toString(16).padStart(2, '0')).join('');
    return hex.match(/.{8}/g).map((pixel) => `#${pixel.slice(0, 6)}`);
  });

test('10,000 rows by 2,000 columns are reached by scrolling, keys, search and overview', async (context) => {
  const letterAt = (row, column) => 'ACDEFGHIKLMNPQRSTVWY'[(row + column) % 20];
  const { page, troubles, texts } = await view(context, () => {
    const cycle = 'ACDEFGHIKLMNPQRSTVWY'.repeat(101);
    const rowAt = (_, i) => ({ name: `row${i}`, letters: cycle.slice(i % 20, (i % 20) + 2000) });
    return { type: 'protein', rows: Array.from({ length: 10_000 }, rowAt) };
  });
  const firstRow = async () => Number((await texts('.names div'))[0].slice(3));
  const readout = () => page.textContent('.readout');

  await page.$eval('.scroller', (scroller) => scroller.scrollTo(9000, 90_000));
  await expect.poll(firstRow).toBeGreaterThan(4000);
  // What the pointer reads is the letter that is drawn under it.
  const drawn = await page.$eval('.letters', (letters) => {
    const range = letters.ownerDocument.createRange();
    const at = letters.textContent.indexOf('\n') + 1 + 70;
    range.setStart(letters.firstChild, at);
    range.setEnd(letters.firstChild, at + 1);
    const { x, y, width, height } = range.getBoundingClientRect();
    return { letter: String(range), x: x + width / 2, y: y + height / 2 };
  });
  await page.mouse.move(drawn.x, drawn.y);
  const [, row, letter, column] = /^row(\d+): (\w)\d+\. Column (\d+)/.exec(await readout());
  expect([Number(row), letter]).toEqual([(await firstRow()) + 1, drawn.letter]);
  expect(letter).toBe(letterAt(Number(row), column - 1));
  expect(await page.locator('*').count()).toBeLessThan(200);

  await page.press('.scroller', 'Control+End');
  expect(await readout()).toBe(`row9999: ${letterAt(9999, 1999)}2000. Column 2000: conservation 5%`);
  expect((await texts('.names div')).at(-1)).toBe('row9999');
  expect(await page.textContent('.ruler')).toMatch(/ 2000$/);

  await page.getByLabel('Find a name').fill('ROW777');
  await page.keyboard.press('Enter');
  expect(await page.textContent('.tally')).toBe('2 of 11');
  expect(await readout()).toMatch(/^row7770:/);
  expect(await texts('.found')).toHaveLength(10);

  const overview = await page.locator('.overview canvas').boundingBox();
  await page.mouse.click(overview.x + 5, overview.y + overview.height / 4);
  await expect.poll(firstRow).toBeLessThan(2800);
  expect(await firstRow()).toBeGreaterThan(2200);

  await page.evaluate(() => globalThis.dispatchEvent(new Event('beforeprint')));
  expect(await page.textContent('.printout .warning')).toMatch(
    /only columns 1 to 60 of 2000, and only rows \d+ to 10000 of 10000/,
  );
  expect(troubles).toEqual([]);
});

test('schemes colour by letter or by identity, and a phone needs no sideways scrolling', async (context) => {
  const rows = rowsOf({ ['long-name-'.repeat(20)]: 'Kr-D!', b: 'KAAD-', c: 'KCCE-' });
  const { page } = await view(context, { type: 'protein', rows }, { viewport: { width: 320, height: 600 } });
  const white = '#ffffff';
  expect(await colours(page)).toEqual(['#f5a9a0', '#f5a9a0', white, '#dcb0ea', white]);
  await page.getByLabel('Colours').selectOption('Colour-blind safe');
  expect(await colours(page)).toEqual(['#d55e00', '#d55e00', white, '#cc79a7', white]);
  await page.getByLabel('Colours').selectOption('Identity');
  expect(await colours(page)).toEqual(['#7f9df0', white, white, '#aabdf5', white]);
  expect(await page.$eval('html', (html) => html.scrollWidth)).toBe(320);
});

test('the rows follow the guide tree while it is shown, and confidence has a track', async (context) => {
  const rows = rowsOf({ a: 'ACGT', "b'(": 'AC-T', c: 'TCGT' });
  const tree = "((c:1,a:1):1,'b''(':4);";
  const { page, texts } = await view(context, { type: 'dna', rows, tree, confidence: [0.25, 1, 0.5, 1] });
  expect(await texts('.names div')).toEqual(['c', 'a', "b'("]);
  expect(await texts('.letters')).toEqual(['TCGT\nACGT\nAC-T']);
  expect((await page.getAttribute('.branches', 'd')).split('M').slice(1)).toEqual([
    '0 1.75V1H0.25',
    '0.25 1V0.5H0.5',
    '0.25 1V1.5H0.5',
    '0 1.75V2.5H1',
  ]);
  await page.press('.scroller', 'Home');
  expect(await page.textContent('.readout')).toBe('c: T1. Column 1: confidence 25%, conservation 67%');
  await page.getByLabel('Guide tree').uncheck();
  expect(await texts('.names div')).toEqual(['a', "b'(", 'c']);
});

test('the cursor stays with its sequence, and the readout follows the wheel', async (context) => {
  const rows = Array.from({ length: 100 }, (_, i) => ({ name: `row${i}`, letters: 'ACGT'.repeat(100) }));
  const tree = `(${rows.map(({ name }) => name).reverse()});`;
  const { page } = await view(context, { type: 'dna', rows, tree });
  const readout = () => page.textContent('.readout');
  /** The name that is drawn level with a point. */
  const nameAt = (y) =>
    page.$eval(
      '.names',
      (names, y) => {
        return names.ownerDocument.elementFromPoint(names.getBoundingClientRect().x + 9, y).textContent;
      },
      y,
    );

  await page.press('.scroller', 'ArrowDown');
  for (const isShown of [false, true]) {
    await page.getByLabel('Guide tree').setChecked(isShown);
    expect(await readout()).toMatch(/^row98: A1\./);
    expect(await nameAt((await page.locator('.cursor').boundingBox()).y + 9)).toBe('row98');
  }

  await page.mouse.move(600, 300);
  const [, column] = /Column (\d+)/.exec(await readout());
  const before = await nameAt(300);
  await page.mouse.wheel(500, 360);
  await expect.poll(() => nameAt(300)).toBe(`row${before.slice(3) - 20}`);
  expect(await readout()).toMatch(new RegExp(`^row${before.slice(3) - 20}:`));
  expect(/Column (\d+)/.exec(await readout())[1] - column).toBeGreaterThan(40);
});

test('names are told apart, and a search goes to the exact name and to its letters', async (context) => {
  const whole = 'ACGT'.repeat(200);
  const long = (n) => `${'Oncorhynchus_mykiss_'.repeat(4)}${n}_cytochrome_b`;
  const rows = [
    ...['sapiens', 'erectus'].map((description) => ({ name: 'Homo', description, letters: whole })),
    ...rowsOf({
      [long(1)]: whole,
      [long(2)]: whole,
      read12: whole,
      read1: 'GATTACA'.padStart(700, '-').padEnd(800, '-'),
    }),
  ];
  const { page, texts } = await view(context, { type: 'dna', rows }, { forcedColors: 'active' });
  expect((await texts('.names div')).slice(0, 4)).toEqual([
    'Homo sapiens',
    'Homo erectus',
    expect.stringMatching(/^Onco.*….*_1_cyto/),
    expect.stringMatching(/^Onco.*….*_2_cyto/),
  ]);
  expect(
    await page.$$eval('.names div', (all) => all.some((name) => name.scrollWidth > name.clientWidth)),
  ).toBe(false);
  await page.getByLabel('Find a name').fill('read1');
  expect(await page.textContent('.readout')).toMatch(/^read1: G1\. Column 694/);
  expect(await page.textContent('.letters')).toContain('GATTACA');

  // High contrast would put a plate of the background's colour behind the letters.
  expect(
    await page.$eval('.letters', (letters) => globalThis.getComputedStyle(letters).forcedColorAdjust),
  ).toBe('none');
});
