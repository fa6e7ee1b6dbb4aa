import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const SOURCE_FOLDERS = ['src', 'scripts/build', 'models', 'matrices', 'data'];
const SOURCE_FILES = ['package.json', 'scripts/build.ts'];

const modifiedAt = (path) => statSync(join(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Folders count too, since that is where a removed file shows. */
const pathsIn = (folder) => [
  folder,
  ...readdirSync(join(ROOT, folder), { recursive: true }).map((path) => join(folder, path)),
];

function buildIfStale() {
  const builtAt = modifiedAt('dist/built');
  const sources = [...SOURCE_FILES, ...SOURCE_FOLDERS.flatMap(pathsIn)];
  if (sources.some((path) => modifiedAt(path) >= builtAt))
    execSync('npm run --silent build', { cwd: ROOT, stdio: 'inherit' });
}

/** Vitest's global setup: tests run dist/, so it must be as new as the sources, in watch mode too. */
export default function setup(project) {
  buildIfStale();
  project.onTestsRerun(buildIfStale);
}
