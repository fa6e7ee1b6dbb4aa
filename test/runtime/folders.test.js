import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { makeFolders, syncFolder } from '#exalign/runtime/node/folders';
import { scratch } from '../helpers/cli.js';
import { skipUnless } from '../helpers/needs.js';

test('makes every missing parent, and accepts a folder that is there', () => {
  const path = join(scratch(), 'a/b/c/');
  makeFolders(path, { mode: 0o700 });
  makeFolders(path);
  expect(statSync(join(path, '..')).mode & 0o40777).toBe(0o40700);
  expect(statSync(path).isDirectory()).toBe(true);
});

test('refuses a file in the way', () => {
  const file = join(scratch({ file: '' }), 'file');
  expect(() => makeFolders(file)).toThrow('EEXIST');
  expect(() => makeFolders(join(file, 'a/b'))).toThrow('ENOTDIR');
});

test('fails at once where no folder can be made', (context) => {
  skipUnless(context, existsSync('/proc/self'), '/proc');
  expect(() => makeFolders('/proc/x/y')).toThrow('ENOENT');
});

test('syncing passes over a file system that cannot, but not over a missing folder', (context) => {
  skipUnless(context, existsSync('/proc/self'), '/proc');
  syncFolder('/proc');
  expect(() => syncFolder(join(scratch(), 'missing'))).toThrow('ENOENT');
});
