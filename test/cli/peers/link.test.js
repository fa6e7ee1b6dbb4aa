import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { writeLinks } from '#exalign/cli/peers/link';
import { BIN, exalign, run, scratch } from '../../helpers/cli.js';

/** Links in this process, as if it had other properties. */
function linkAs(properties, folder) {
  vi.stubGlobal('process', { ...process, argv: [process.execPath, BIN], ...properties });
  onTestFinished(() => vi.unstubAllGlobals());
  writeLinks(folder, ['mafft'], { quiet: true });
  vi.unstubAllGlobals();
}

test("link replaces its own commands, but never another program's", async () => {
  const folder = join(scratch(), 'new/bin');
  for (let n = 0; n < 2; n++) expect((await exalign(['link', folder])).status).toBe(0);
  const strategies = ['linsi', 'einsi', 'ginsi', 'fftns', 'fftnsi', 'nwns', 'nwnsi'];
  expect(readdirSync(folder).sort()).toEqual(
    [
      'mafft',
      'muscle',
      'muscle3',
      'clustalo',
      ...strategies,
      ...strategies.map((name) => `mafft-${name}`),
    ].sort(),
  );
  writeFileSync(join(folder, 'muscle'), 'the real one');
  expect(await exalign(['link', folder])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/another muscle/),
  });
  expect(readFileSync(join(folder, 'muscle'), 'utf8')).toBe('the real one');
});

test('the commands outlive the Node and the exalign that wrote them', async () => {
  const root = scratch();
  const [old, stable, upgraded, links] = ['old', 'stable', 'upgraded', 'links'].map((name) =>
    join(root, name),
  );
  for (const folder of [old, stable, upgraded]) mkdirSync(folder);
  const program = (path) => writeFileSync(path, `#!/bin/sh\necho ${path} "$@"\n`, { mode: 0o755 });
  const called = async () => (await run(join(links, 'einsi'), ['a b'], { env: { PATH: upgraded } })).stdout;
  const main = join(old, 'exalign.js');
  [join(old, 'node'), main, join(upgraded, 'node'), join(upgraded, 'exalign')].forEach(program);
  symlinkSync(join(old, 'node'), join(stable, 'node'));
  linkAs({ execPath: join(old, 'node'), argv: ['node', main], env: { PATH: stable } }, links);
  expect(await called()).toBe(`${old}/node ${main} mafft a b\n`);

  rmSync(join(old, 'node'));
  expect(await called()).toBe(`${upgraded}/node ${main} mafft a b\n`);
  rmSync(join(stable, 'node'));
  program(join(stable, 'node'));
  expect(await called()).toBe(`${stable}/node ${main} mafft a b\n`);
  rmSync(main);
  expect(await called()).toBe(`${upgraded}/exalign mafft a b\n`);
});

test('on Windows each command is a .cmd file too', () => {
  const folder = scratch();
  const windows = { platform: 'win32', execPath: 'C:\\100% R&D\\node.exe' };
  for (let n = 0; n < 2; n++) linkAs(windows, folder);
  const script = readFileSync(join(folder, 'mafft-einsi.cmd'), 'utf8');
  expect(script).toContain('set exalign_node="C:\\100%% R&D\\node.exe"\r\n');
  expect(script).toMatch(/^@echo off\r\n[^]* mafft %\*\r\n$/);
  writeFileSync(join(folder, 'mafft.bat'), 'the real one');
  expect(() => linkAs(windows, folder)).toThrow(/another mafft\.bat/);
});
