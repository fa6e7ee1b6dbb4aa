import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Vitest's global setup: one folder per run, which the test processes find in their environment. */
export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), 'exalign-package-'));
  process.env.EXALIGN_TEST_PACKAGE = folder;
  return () => rm(folder, { recursive: true, force: true });
}

/** A project outside the checkout with the packed tarball installed. The first caller of a run makes it. */
export async function installedPackage() {
  const folder = process.env.EXALIGN_TEST_PACKAGE;
  const project = join(folder, 'project');
  const outcome = join(folder, 'outcome');
  if (mkdirSync(project, { recursive: true })) {
    try {
      packAndInstall(folder, project);
      writeFileSync(outcome, '');
    } catch (error) {
      writeFileSync(outcome, String(error));
    }
  }
  while (!existsSync(outcome)) await setTimeout(100);
  const failure = readFileSync(outcome, 'utf8');
  if (failure) throw new Error(failure);
  return project;
}

function packAndInstall(folder, project) {
  const run = (cwd, command, ...args) =>
    execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
  // Packing builds, and a build in the checkout would rewrite dist/ under the other tests.
  const copy = join(folder, 'source');
  const { files } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const sources = [
    'package.json',
    'LICENSE',
    'README.md',
    'models',
    'src',
    'scripts',
    'tsconfig.json',
    'tsconfig.build.json',
  ];
  for (const path of [...files, ...sources].filter((path) => existsSync(join(ROOT, path)))) {
    cpSync(join(ROOT, path), join(copy, path), { recursive: true, preserveTimestamps: true });
  }
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  const tarball = run(copy, 'npm', 'pack', '--silent').trim().split('\n').at(-1);
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }\n');
  run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', join(copy, tarball));
}
