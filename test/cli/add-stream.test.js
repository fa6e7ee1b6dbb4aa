import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { add, formatAlignment } from '#exalign/index';
import { addAsStream } from '#exalign/msa/extend/add';
import { reverseComplement } from '#exalign/msa/records/strands';
import { fixedRandom } from '#exalign/random';
import { exalign, scratch } from '../helpers/cli.js';

const random = fixedRandom();
const GENE = Array.from({ length: 400 }, () => 'ACGT'[Math.floor(random() * 4)]).join('');
const REFERENCE = [{ name: 'gene', letters: GENE }];
const TURNED = 10_500;

/** A few kinds of read, since copies are placed once, but enough of them for several lots. */
function readOf(i) {
  const start = 25 * (i % 5);
  const piece = GENE.slice(start, start + 250);
  const letters = i % 3 === 0 ? `${piece.slice(0, 100)}TTTTTT${piece.slice(100)}` : piece;
  const row = ('-'.repeat(start) + piece).padEnd(GENE.length, '-');
  return { name: `read${i}`, letters: i === TURNED ? reverseComplement(letters) : letters, row };
}
const READS = Array.from({ length: 17_000 }, (_, i) => readOf(i));
const FASTA = formatAlignment(READS);
const COMMAND = ['add', '-', '--to', 'ref.fa', '--keep-length', '--adjust-direction'];
const folder = () => scratch({ 'ref.fa': formatAlignment(REFERENCE), 'out.fa': 'old' });

test('a gzip in a pipe gives the true rows, and the bytes of the library', async () => {
  const cwd = folder();
  const { status, stderr } = await exalign(
    [...COMMAND, '--threads', '2', '-o', 'out.fa.gz', '--stats', 'stats'],
    {
      cwd,
      input: gzipSync(FASTA, { level: 1 }),
    },
  );
  expect([status, stderr]).toEqual([0, expect.stringMatching(/17000 nucleotide sequences added to 1/)]);
  const { alignment, removedLetters, reversed } = await add(READS, REFERENCE, {
    keepLength: true,
    adjustDirection: true,
    threads: 1,
  });
  expect(alignment.slice(1).filter(({ letters }, i) => letters !== READS[i].row).length).toBe(0);
  expect([removedLetters, reversed]).toEqual([6 * Math.ceil(READS.length / 3), [`read${TURNED}`]]);
  expect(String(gunzipSync(readFileSync(join(cwd, 'out.fa.gz')))) === formatAlignment(alignment)).toBe(true);
  expect(JSON.parse(readFileSync(join(cwd, 'stats')))).toEqual({
    type: 'dna',
    columns: 400,
    removedLetters,
    reversed,
    seconds: expect.any(Number),
  });
});

test('rows are given out while an endless input is still being read', async () => {
  let [read, written] = [0, 0];
  function* endless() {
    for (;;) yield READS.slice(0, 1000).map((record) => ({ ...record, name: `read${read++}` }));
  }
  await addAsStream(endless(), REFERENCE, { threads: 1 }, async (parts) => {
    for await (const rows of parts) if ((written += rows.length) > 20_000) return;
  });
  expect(read - written).toBeLessThan(20_000);
});

test.each([
  ['>late\nAC%T\n', /line \d{6}: stray character '%'/],
  ['>late\nMKVLEEFPQWILKPE\n', /mixes protein \("late"\)/],
  ['>gene\nACGT\n', /"gene".*duplicate name/],
])('a late %j leaves the old output as it was', async (last, message) => {
  const cwd = folder();
  const { status, stderr } = await exalign([...COMMAND, '-o', 'out.fa'], { cwd, input: FASTA + last });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect([readdirSync(cwd), readFileSync(join(cwd, 'out.fa'), 'utf8')]).toEqual([
    ['out.fa', 'ref.fa'],
    'old',
  ]);
});

test('a signal before the end of a pipe leaves the old output as it was', async () => {
  const cwd = folder();
  const running = exalign([...COMMAND, '-o', 'out.fa'], { cwd, input: null });
  running.child.stdin.write(FASTA + FASTA.replaceAll('>read', '>more'));
  await vi.waitUntil(() => readdirSync(cwd).length === 3, { timeout: 60_000 });
  running.child.kill('SIGTERM');
  expect(await running).toMatchObject({ status: 130, stderr: expect.stringMatching(/not complete/) });
  expect([readdirSync(cwd), readFileSync(join(cwd, 'out.fa'), 'utf8')]).toEqual([
    ['out.fa', 'ref.fa'],
    'old',
  ]);
});

test('a reader that has seen enough ends the run', async () => {
  const running = exalign(COMMAND, { cwd: folder(), input: null });
  running.child.stdin.write(FASTA + FASTA.replaceAll('>read', '>more'));
  await once(running.child.stdout, 'data');
  running.child.stdout.destroy();
  expect((await running).status).toBe(0);
});
