import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { discardPayload, encodePayload, decodePayload } from '#exalign/cluster/payload';
import { readMessageFile, writeMessageFile } from '#exalign/cluster/message-file';
import { scratch } from '../helpers/cli.js';

function tables() {
  const buffer = new SharedArrayBuffer(64);
  const words = new Int32Array(buffer, 8, 4);
  words.set([1, -2, 3, -4]);
  return { buffer, words, byName: new Map([['bytes', new Uint8Array(buffer, 8, 1)]]), bound: Infinity };
}

test('views of shared memory arrive as views of one shared buffer', async () => {
  const path = join(scratch(), 'message');
  await writeMessageFile(path, tables());
  const { buffer, words, byName, bound } = await readMessageFile(path);
  expect(buffer).toBeInstanceOf(SharedArrayBuffer);
  expect(words.buffer).toBe(buffer);
  expect([...words, bound]).toEqual([1, -2, 3, -4, Infinity]);
  words[0] = 7;
  expect([...byName.get('bytes')]).toEqual([7]);
});

test('of a large buffer, only the part up to the end of its views travels', async () => {
  const path = join(scratch(), 'message');
  await writeMessageFile(path, new Uint8Array(new SharedArrayBuffer(2 ** 20), 0, 10).fill(5));
  expect(readFileSync(path).length).toBeLessThan(1000);
  expect([...(await readMessageFile(path))]).toEqual(Array(10).fill(5));
});

test('a message file that is cut short or changed at any byte is refused', async () => {
  const path = join(scratch(), 'message');
  await writeMessageFile(path, tables());
  const whole = readFileSync(path);
  for (let at = 0; at < whole.length; at++) {
    for (const damaged of [
      whole.subarray(0, at),
      whole.map((byte, index) => (index === at ? byte ^ 4 : byte)),
    ]) {
      rmSync(path);
      writeFileSync(path, damaged);
      await expect(readMessageFile(path)).rejects.toThrow(`cannot read ${path}`);
    }
  }
});

test('only a small message goes through Redis, and a large one by the shared directory', async () => {
  const folder = scratch();
  for (const [length, files] of [
    [10, 0],
    [5000, 1],
  ]) {
    const message = { keys: new Float64Array(length).fill(0.5), bound: Infinity };
    const payload = await encodePayload(folder, message);
    expect(payload.length).toBeLessThan(1000);
    expect(readdirSync(folder)).toHaveLength(files);
    expect(await decodePayload(folder, payload)).toEqual(message);
    await discardPayload(folder, payload);
    expect(readdirSync(folder)).toEqual([]);
  }
});
