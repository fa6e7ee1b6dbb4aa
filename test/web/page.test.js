import { once } from 'node:events';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import {
  align as alignHere,
  formatAlignment,
  parseAlignment,
  parseSequences,
  readSequences,
  verify,
} from 'exalign';
import { reverseComplement } from '#exalign/msa/records/strands';
import { evolveFamily } from '../../scripts/bench/evolve';
import { hardFamily, SMALL_FAMILY } from '../cli/families.js';
import { MARKUP } from '../helpers/browser.js';
import { exalign, run, scratch } from '../helpers/cli.js';
import { needCommand } from '../helpers/needs.js';
import { GLOBINS, openPage, output, PAGE } from './open-page.js';

test("offline and without shared memory, a download has the command's bytes", async (context) => {
  expect(statSync(PAGE).size).toBeLessThan(3e6);
  const { page, troubles, press, align, save } = await openPage(context);
  expect(await page.evaluate(() => typeof SharedArrayBuffer)).toBe('undefined');
  await press('Load an example');
  expect(await align()).toBe('Proven optimal');
  expect(await save()).toMatchObject({ name: 'globins-aligned.fasta', text: await output([GLOBINS]) });

  expect((await save('Download tree (Newick)')).text).toMatch(/^\(.*HBB_HUMAN:.*\);\n$/);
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
  expect(await save('Download Clustal')).toMatchObject({ name: 'many-aligned.aln', text });
  expect(troubles).toEqual([]);
});

test("bad input gets the command's message, and deleting what is selected loses nothing else", async (context) => {
  const { page, box, troubles, align } = await openPage(context);
  expect(await align()).toMatch(/^Paste sequences/);
  const records = Array.from({ length: 20 }, (_, i) => `>p${i}\n${'MKVLEWQRF'.repeat(30)}\n`).join('');
  const long = 'MKVLEWQRF'.repeat(60);
  for (const [before, culprit, after, message] of [
    [`${records}>b\n  1 ${long}`, '%', `${long}\n${records.replaceAll('>p', '>q')}`, /"\.{3}\w+%\w+\.{3}"/],
    [records, `>dna\n${'ACGT'.repeat(15)}\n${'ACGT'.repeat(15)}\n`, '>c\nMKV\n', /remove "dna".* “Type”$/],
    ['CLUSTAL\n\na MKV\nb M', '😀', 'KV\n', /line 4: stray/],
    ['', '', 'MKVLEWQRF\n', /put a line such as ">first"/],
  ]) {
    await box.fill(before + culprit + after);
    expect(await align()).toMatch(message);
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = await box.evaluate((area) => ({
      scrollLeft: area.scrollLeft,
      scrollTop: area.scrollTop,
      clientWidth: area.clientWidth,
      clientHeight: area.clientHeight,
    }));
    if (culprit) await page.keyboard.press('Delete');
    expect(await box.inputValue()).toBe(before + after);
    // Typing scrolls to the caret, unless that is in view already.
    const [left, top] = await box.evaluate((area) => [area.scrollLeft, area.scrollTop]);
    expect(Math.abs(left - scrollLeft)).toBeLessThan(clientWidth / 10);
    expect(Math.abs(top - scrollTop)).toBeLessThan(clientHeight / 2);
  }
  const input = `>a\nMKV\n>b\nMK${MARKUP}V\n`;
  await box.fill(input);
  expect(`exalign: ${await align()}\n`).toBe((await exalign(['input'], { cwd: scratch({ input }) })).stderr);
  expect(troubles).toEqual([]);
});

test('a file can be dropped, and names stay text', async (context) => {
  const { page, troubles, texts, align, save } = await openPage(context);
  const input = SMALL_FAMILY.replace('>b', () => `>${MARKUP}`).replace('>c', '>a last');
  await page.evaluate((input) => {
    const { DataTransfer, DragEvent, document } = globalThis;
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([input], '<b>.fa'));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
  }, input);
  await page.getByLabel('Preset').selectOption('blosum62');
  expect(await align()).toBe('Proven optimal');
  expect((await texts('#file-name, .names div')).sort()).toEqual([
    '<b>.fa',
    MARKUP,
    expect.stringMatching(/^a/),
    'a last',
  ]);
  expect((await save()).text).toBe(await output(['--preset', 'blosum62'], { input }));
  expect(troubles).toEqual([]);
});

test('a warning leads to the option that it names', async (context) => {
  const { page, align, save } = await openPage(context);
  const genes = evolveFamily({ type: 'dna', count: 3, length: 150, divergence: 0.05 });
  const input = formatAlignment(genes.with(2, { name: 'r', letters: reverseComplement(genes[2].letters) }));
  await page.getByLabel('Sequences').fill(input);
  await align();
  expect(await page.textContent('#warnings')).toMatch(/^"r" .*; tick “Turn reversed strands round”$/);
  await page.getByLabel('Turn reversed strands round').check();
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

  const { page, troubles, press, ending, save } = await openPage(context, { url });
  const threads = await page.evaluate(() => Math.min(2, navigator.hardwareConcurrency));
  await page.setInputFiles('#file', join(scratch({ hard: hardFamily() }), 'hard'));
  await page.getByLabel('Go on until proven').check();
  // Neither a second Enter nor a reload that is called off ends the run.
  await page.press('#align', 'Enter');
  await page.keyboard.press('Enter');
  await page.evaluate(() => globalThis.location.reload());
  await page.getByText(/^\d+ s .* at most [\d.]+ below the optimum/).waitFor();
  await expect.poll(() => page.workers().length).toBeGreaterThanOrEqual(threads);
  await press('Stop and keep the best so far');
  expect(await ending()).toMatch(/^Stopped/);

  const { text } = await save();
  expect(parseSequences(text)).toEqual(parseSequences(hardFamily()));
  const [, score] = /^score\t(.*)/.exec(await output(['score', '-'], { input: text }));
  expect(await page.textContent('#figures')).toContain(`Score ${score} `);
  expect(troubles).toEqual(['beforeunload']);
});

test('a result is out of date once its sequences or options change, until that is undone', async (context) => {
  const { page, box, align, texts } = await openPage(context, { viewport: { width: 320, height: 700 } });
  const choose = (text) =>
    page.setInputFiles('#file', { name: `${'long'.repeat(30)}.fa`, mimeType: '', buffer: Buffer.from(text) });
  const state = async () => [await page.textContent('#verdict'), await texts('#downloads :enabled:visible')];
  await choose(SMALL_FAMILY);
  await align();
  expect(await page.$eval('html', (html) => html.scrollWidth)).toBe(320);
  const current = await state();
  expect(current).toEqual([
    'Proven optimal',
    ['Download FASTA', 'Download figure (SVG)', 'Download tree (Newick)'],
  ]);
  for (const [change, undo] of [
    [() => choose('>other\nMKV\n'), () => choose(SMALL_FAMILY)],
    [
      () => page.getByLabel('Preset').selectOption('blosum62'),
      () => page.getByLabel('Preset').selectOption(''),
    ],
    [() => box.press('W'), () => box.press('Backspace')],
  ]) {
    await change();
    expect(await state()).toEqual(['Out of date', []]);
    await undo();
    await expect.poll(state).toEqual(current);
  }
});

test('leaving the page or loading the example asks first, if that would lose work', async (context) => {
  const { page, box, troubles, dialogs, press, align, save } = await openPage(context);
  /** The questions asked, all of which are refused. */
  const questions = async () => {
    await page.evaluate(() => globalThis.location.reload());
    await expect.poll(() => troubles.length).toBe(1);
    await press('Load an example');
    return troubles.splice(0);
  };
  await box.fill(SMALL_FAMILY);
  expect(await questions()).toEqual(['beforeunload', expect.stringContaining('the sequences in the box')]);
  expect(await box.inputValue()).toBe(SMALL_FAMILY);

  dialogs.answer = 'accept';
  await page.setInputFiles('#file', {
    name: 'pair.fa',
    mimeType: '',
    buffer: Buffer.from('>a\nMKV\n>b\nMV\n'),
  });
  await align();
  expect(troubles.splice(0)).toEqual(['Replace the sequences in the box with pair.fa?']);
  dialogs.answer = 'dismiss';
  expect(await questions()).toEqual(['beforeunload', expect.stringContaining('not downloaded')]);
  await save();
  await page.reload();
  expect(troubles).toEqual([]);
});

test('a proof that is out of reach, and a matrix of the wrong kind, are spoken of', async (context) => {
  const { page, box, align } = await openPage(context);
  await box.fill(formatAlignment(evolveFamily({ type: 'dna', count: 3, length: 40, divergence: 0.1 })));
  await page.getByLabel('Preset').selectOption('pam250');
  await align();
  expect(await page.textContent('#warnings')).toMatch(
    /^PAM250 is a matrix for proteins.* tick “Align coding DNA/,
  );

  await box.fill(formatAlignment(evolveFamily({ type: 'protein', count: 201, length: 20, divergence: 0.5 })));
  await page.getByLabel('Preset').selectOption('accurate');
  await page.getByLabel('Go on until proven').check();
  expect(await align()).toBe('Aligned, but not proven optimal');
  expect(await page.textContent('#meaning')).toContain('out of reach for so many sequences');
});

test('sequences are added to an alignment as the command adds them', async (context) => {
  const { page, box, align, save } = await openPage(context);
  const files = { new: '>n\nMKVHHLAEWQ\n', 'given.fa': '>a\nMKV-LAEWQ\n>b\nMKVHLAEWQ\n' };
  const cwd = scratch(files);
  await page.setInputFiles('#base-file', join(cwd, 'given.fa'));
  await box.fill(files.new);
  expect(await align()).toBe('Added 1 protein sequence');
  const text = await output(['add', 'new', '--to', 'given.fa'], { cwd });
  expect(await save()).toMatchObject({ name: 'given-aligned.fasta', text });
});

test('paper of either size has every name and letter, and no controls', async (context) => {
  const pdftotext = needCommand(context, 'pdftotext');
  const { page, box, align, save } = await openPage(context);
  const family = evolveFamily({ type: 'protein', count: 80, length: 70, divergence: 0.3 }).map(
    ({ letters }, i) => ({
      name: `tr|A0A${1000 + i}|A0A${1000 + i}_ONCMY_Oncorhynchus_mykiss`,
      letters,
    }),
  );
  await box.fill(formatAlignment(family));
  await align();
  const rows = parseAlignment((await save()).text);
  for (const format of ['A4', 'Letter']) {
    // A browser's default margins.
    const input = await page.pdf({
      format,
      margin: { top: '1cm', right: '1cm', bottom: '1cm', left: '1cm' },
    });
    const { stdout } = await run(pdftotext, ['-layout', '-', '-'], { input });
    const lines = stdout.split(/[\n\f]/).map((line) => line.trim());
    const printed = ({ name }) =>
      lines
        .filter((line) => line.startsWith(`${name} `))
        .map((line) => line.slice(name.length).replace(/[\s\d]/g, ''));
    expect(rows.map((row) => printed(row).join(''))).toEqual(rows.map(({ letters }) => letters));
    expect(stdout).not.toMatch(/Download|Colours|Find a name|Preset/);
  }
  const figure = await save('Download figure (SVG)');
  expect(figure.name).toBe('input.svg');
  expect(rows.filter(({ name }) => !figure.text.includes(`>${name}</text>`))).toEqual([]);
});

test('the page masks as the command does, and gives margins and a certificate that verifies', async (context) => {
  const { page, box, align, save } = await openPage(context);
  // Either A of the first may face the gap.
  const input = '>a\nMKWAAWCQ\n>b\nMKWAWCQ\n';
  await box.fill(input);
  await page.getByText('More options').click();
  await page.getByLabel('Make a certificate').check();
  await page.getByLabel('margin').check();
  expect(await align()).toBe('Proven optimal');
  expect(await page.textContent('#meaning')).toContain('2 of the 8 columns are tied');
  expect((await page.getAttribute('.tracks svg:nth-child(2) .alerts', 'd')).match(/M\d/g)).toEqual([
    'M3',
    'M4',
  ]);
  const [{ text }, { bytes }] = [await save(), await save('Download certificate')];
  expect(await verify(parseAlignment(text), bytes)).toMatchObject({ status: 'optimal' });

  await page.getByLabel('confidence below').fill('0.1');
  await page.getByLabel('occupancy below').fill('0.6');
  const masked = await output(['--prove', '--mask-below', '0.1', '--min-occupancy', '0.6'], { input });
  expect((await save('Download FASTA (7 of 8 columns)')).text).toBe(masked);
  await page.getByLabel('occupancy below').fill('60');
  expect(await page.textContent('#warnings')).toContain('from 0 to 1');
  expect(await page.isDisabled('#download')).toBe(true);
});
