import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { align as alignHere, formatAlignment, parseSequences, readSequences } from 'exalign';
import { reverseComplement } from '#exalign/msa/records/strands';
import { evolveFamily } from '../../scripts/bench/evolve';
import { hardFamily, SMALL_FAMILY } from '../cli/families.js';
import { browse, MARKUP } from '../helpers/browser.js';
import { exalign, ROOT, scratch } from '../helpers/cli.js';

const PAGE = join(ROOT, 'dist/web/index.html');
const GLOBINS = join(ROOT, 'data/globins.fasta');

/** From its file and with the network off, unless it has an address. */
async function openPage(context, url) {
  const opened = await browse(context, { offline: url === undefined });
  const { page } = opened;
  await page.goto(url ?? pathToFileURL(PAGE).href);
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const ending = () => page.locator('#verdict:visible, #error:visible').textContent({ timeout: 100_000 });
  const save = async (name = 'Download') => {
    const [download] = await Promise.all([page.waitForEvent('download'), press(name)]);
    return { name: download.suggestedFilename(), text: readFileSync(await download.path(), 'utf8') };
  };
  return { ...opened, press, ending, save, align: () => press('Align').then(ending) };
}

const output = async (args, options) => (await exalign([...args, '--threads', '1'], options)).stdout;

test("offline and without shared memory, a download has the command's bytes", async (context) => {
  expect(statSync(PAGE).size).toBeLessThan(3e6);
  const { page, troubles, press, align, save } = await openPage(context);
  expect(await page.evaluate(() => typeof SharedArrayBuffer)).toBe('undefined');
  await press('Load an example');
  expect(await align()).toBe('Proven optimal');
  expect(await save()).toEqual({ name: 'globins-aligned.fasta', text: await output([GLOBINS]) });

  expect((await save('Save the tree')).text).toMatch(/^\(.*HBB_HUMAN:.*\);\n$/);
  const { confidence } = await alignHere(await readSequences(GLOBINS), { confidence: true, threads: 1 });
  const readout = () => page.press('.scroller', 'ArrowUp').then(() => page.textContent('.readout'));
  const rated = confidence.findIndex((chance) => chance > 0);
  await page.press('.scroller', 'Home');
  for (let column = 0; column < rated; column++) await page.keyboard.press('ArrowRight');
  await expect.poll(readout).toContain(`confidence ${Math.round(100 * confidence[rated])}%`);

  const family = formatAlignment(evolveFamily({ type: 'protein', count: 300, length: 40, divergence: 0.8 }));
  const cwd = scratch({ 'many.fa.gz': gzipSync(family) });
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press('Choose a file')]);
  await chooser.setFiles(join(cwd, 'many.fa.gz'));
  await page.getByLabel('Format').selectOption('Clustal');
  expect(await align()).toBe('Aligned by the learned model');
  const text = await output(['many.fa.gz', '-f', 'clustal'], { cwd });
  expect(await save()).toEqual({ name: 'many-aligned.aln', text });
  expect(troubles).toEqual([]);
});

test("bad input gets the command's message, and names stay text", async (context) => {
  const { page, troubles, texts, align, save } = await openPage(context);
  const box = page.getByLabel('Sequences');
  expect(await align()).toMatch(/^Paste sequences/);
  for (const [input, line] of [
    [`>a\nMKV\n>b\nMK${MARKUP}V\n`, `MK${MARKUP}V`],
    [`>a\n${'MKVLEWQRF'.repeat(5)}\n>b\n${'ACGT'.repeat(15)}\n`, '>b'],
  ]) {
    await box.fill(input);
    const { stderr } = await exalign(['input'], { cwd: scratch({ input }) });
    expect(`exalign: ${await align()}\n`).toBe(stderr);
    expect(await box.evaluate((area) => area.value.slice(area.selectionStart, area.selectionEnd))).toBe(line);
  }

  const input = SMALL_FAMILY.replace('>b', () => `>${MARKUP}`).replace('>c', '>a last');
  await page.evaluate((input) => {
    const { DataTransfer, DragEvent, document } = globalThis;
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([input], '<b>.fa'));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
  }, input);
  await page.getByLabel('Preset').selectOption('blosum62');
  expect(await align()).toBe('Proven optimal');
  expect((await texts('#file-name, .names div')).sort()).toEqual(['<b>.fa', MARKUP, 'a', 'a']);
  expect((await save()).text).toBe(await output(['--preset', 'blosum62'], { input }));
  expect(troubles).toEqual([]);
});

test('a warning leads to the option that it names', async (context) => {
  const { page, align, save } = await openPage(context);
  const genes = evolveFamily({ type: 'dna', count: 3, length: 150, divergence: 0.05 });
  const input = formatAlignment(genes.with(2, { name: 'r', letters: reverseComplement(genes[2].letters) }));
  await page.getByLabel('Sequences').fill(input);
  await align();
  expect(await page.textContent('#warnings')).toMatch(/^"r" .* --adjust-direction$/);
  await page.getByLabel('--adjust-direction').check();
  await align();
  expect((await save()).text).toBe(await output(['--adjust-direction'], { input }));
});

test('exalign web serves the page with threads, and a stopped run keeps its best', async (context) => {
  const server = exalign(['web']);
  onTestFinished(() => server.child.kill());
  const url = (await once(server.child.stdout, 'data'))[0].trim();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect((await fetch(`${url}package.json`)).status).toBe(404);
  expect(await exalign(['web', '--port', new URL(url).port])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('it is in use'),
  });

  const { page, troubles, press, ending, save } = await openPage(context, url);
  const threads = await page.evaluate(() => Math.min(2, navigator.hardwareConcurrency));
  await page.getByLabel('Sequences').fill(hardFamily());
  await page.getByLabel('Go on until proven').check();
  await press('Align');
  await page.getByText(/at most [\d.]+ below the optimum/).waitFor();
  await expect.poll(() => page.workers().length).toBeGreaterThanOrEqual(threads);
  await press('Stop and keep the best so far');
  expect(await ending()).toMatch(/^Stopped/);

  const { text } = await save();
  expect(parseSequences(text)).toEqual(parseSequences(hardFamily()));
  const [, score] = /^score\t(.*)/.exec(await output(['score', '-'], { input: text }));
  expect(await page.textContent('#figures')).toContain(`Score ${score} `);
  expect(troubles).toEqual([]);
});
