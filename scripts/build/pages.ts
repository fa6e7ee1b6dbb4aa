import { build } from 'esbuild';
import { jsonElement } from '../../src/report/html.js';
import type { Built } from '../../src/web/built.js';
import { licencesOf, readText, VERSION, writeFile } from './files.js';

const EXAMPLE = 'globins.fasta';

async function bundle(file: string, ...packages: string[]): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [file],
    bundle: true,
    format: 'iife',
    target: 'es2022',
    minify: true,
    footer: licencesOf(...packages),
    write: false,
    // Our modules find no threads' files in a page, and do without.
    define: { 'import.meta.url': 'undefined' },
  });
  return outputFiles[0].text;
}

/** What src/report/page.ts puts into a report. */
export async function buildReport(): Promise<void> {
  writeFile('dist/report/browser.css', await bundle('src/report/browser.css'));
  writeFile('dist/report/browser.js', await bundle('src/report/browser.ts', 'uplot'));
}

/** One file, since a page opened from a disk may load no other. */
export async function buildPage(): Promise<void> {
  const built: Built = {
    version: VERSION,
    example: { name: EXAMPLE, text: readText(`data/${EXAMPLE}`) },
    threadScript: await bundle('dist/web/thread.js', 'saxes', 'xmlchars'),
  };
  const style = await bundle('src/web/style.css');
  const script = await bundle('dist/web/main.js', 'uplot');
  const page = readText('src/web/index.html')
    .replace('<link rel="stylesheet" href="style.css" />', () => `<style>${style}</style>`)
    .replace('<script src="main.js"></script>', () => `${jsonElement(built)}<script>${script}</script>`);
  writeFile('dist/web/index.html', page);
}
