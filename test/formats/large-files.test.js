import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { streamSequences } from '#exalign/formats/read';
import { InputError, parseSequences, readSequences } from '#exalign/index';
import { scratch } from '../helpers/cli.js';

const MIB = 2 ** 20;
const fileOf = (content) => join(scratch({ input: content }), 'input');
/** Gzip files may be joined end to end, which is quicker than packing the whole. */
const packedRepeats = (text, times) => Array(times).fill(gzipSync(text));

const RECORDS = Array.from({ length: 700 }, (_, i) => ({ name: `s${i}`, letters: 'ACGT'.repeat(800 + i) }));
const WRITERS = {
  fasta: ({ name, letters }) => `>${name}\n${letters}\n`,
  'fasta with CRLF': ({ name, letters }) => `>${name}\r\n\r\n${letters}\r\n`,
  fastq: ({ name, letters }, i) => `@${name}\n${letters}\n+\n${'@+I'[i % 3].repeat(letters.length)}\n`,
  pir: ({ name, letters }) => `>DL;${name}\n\n${letters}*\n`,
  genbank: ({ name, letters }) => `LOCUS       ${name} 9 bp\nORIGIN\n${letters}\n//\n`,
  embl: ({ name, letters }) => `ID   ${name}; 9 BP.\nSQ\n${letters}\n//\n`,
};

test.each(Object.entries(WRITERS))(
  '%s comes in parts, and a fault in the last has its line',
  async (_, write) => {
    const text = RECORDS.map(write).join('');
    const parts = [];
    for await (const part of streamSequences(fileOf(gzipSync(text, { level: 1 })))) parts.push(part);
    expect(parts.length).toBeGreaterThan(2);
    expect(JSON.stringify(parts.flat()) === JSON.stringify(RECORDS)).toBe(true);

    for (const last of [{ name: 'last', letters: 'AC%T' }, RECORDS[1]]) {
      const faulty = text + write(last, 0);
      const { message } = await readSequences(fileOf(faulty), { source: 'input' }).catch((error) => error);
      expect(message).toMatch(/line \d{4}: (stray|duplicate)/);
      expect(() => parseSequences(faulty)).toThrow(message);
    }
  },
);

test('match dots are filled in from the first row in every part', async () => {
  const first = 'ACGT'.repeat(25_000);
  const dotted = Array.from({ length: 25 }, (_, i) => `>s${i}\n${'.'.repeat(first.length - 1)}A\n`);
  const records = await readSequences(fileOf(`>first\n${first}\n${dotted.join('')}`));
  expect(new Set(records.slice(1).map(({ letters }) => letters === `${first.slice(0, -1)}A`))).toEqual(
    new Set([true]),
  );
});

test('blank lines take no memory, and are counted', async () => {
  const blank = packedRepeats('\n'.repeat(MIB), 40);
  const path = fileOf(Buffer.concat([gzipSync('>a\nMKV\n'), ...blank, gzipSync('>b\nM%V\n')]));
  await expect(readSequences(path, { memoryBytes: 65 * MIB })).rejects.toThrow(`line ${40 * MIB + 4}: stray`);
});

test.each(['\n', ' '])(
  'what a gzip unpacks to answers to the memory limit, with %j for line ends',
  async (end) => {
    const path = fileOf(Buffer.concat(packedRepeats(`${'word '.repeat(200)}${end}`.repeat(1000), 900)));
    const reading = readSequences(path, { memoryBytes: 100 * MIB });
    await expect(reading).rejects.toThrow(/takes about 10\dM, but the memory limit is 100M/);
  },
);

test('a signal ends the reading', async () => {
  const controller = new AbortController();
  const onShare = vi.fn(() => controller.abort(new Error('enough')));
  const path = fileOf(RECORDS.map(WRITERS.fasta).join(''));
  await expect(readSequences(path, { signal: controller.signal, onShare })).rejects.toThrow('enough');
  expect(onShare).toHaveBeenCalledOnce();
});

test('a gzip file that is cut short is refused', async () => {
  const reading = readSequences(fileOf(gzipSync('>a\nMKVLAEW\n').subarray(0, -6)));
  await expect(reading).rejects.toThrow(InputError);
  await expect(reading).rejects.toThrow(/gzip file is damaged/);
});
