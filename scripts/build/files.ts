import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, sep } from 'node:path';

/** The files of src/, with forward slashes on every system. */
export const SOURCES = readdirSync('src', { recursive: true, encoding: 'utf8' }).map(
  (file) => `src/${file.replaceAll(sep, '/')}`,
);

export const isKernel = (file: string): boolean => file.includes('/assembly/');

export const readText = (file: string): string => readFileSync(file, 'utf8');

export function writeFile(file: string, content: string | Uint8Array): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
}

export const { version: VERSION } = JSON.parse(readText('package.json')) as { version: string };

/** A bundle keeps the licences of the packages in it. */
export function licencesOf(...packages: string[]): { js: string } {
  return { js: packages.map((name) => `/*! ${name}\n\n${licenceOf(`node_modules/${name}`)}*/`).join('\n') };
}

function licenceOf(folder: string): string {
  if (existsSync(`${folder}/LICENSE`)) return readText(`${folder}/LICENSE`);
  const { author, license } = JSON.parse(readText(`${folder}/package.json`)) as Record<string, string>;
  return `By ${author}, under the ${license} licence.\n`;
}
