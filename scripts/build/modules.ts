import { existsSync, readdirSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import { isKernel, licencesOf, SOURCES } from './files.js';

const OUTPUT = { outbase: 'src', outdir: 'dist', format: 'esm', target: 'node20.15' } as const;

/** These modules hold their packages, so that users need not install them. */
const BUNDLED_PACKAGES: Record<string, string[]> = {
  'src/formats/biojs.ts': ['biojs-io-fasta', 'msa-seqtools'],
  'src/runtime/browser/gunzip.ts': ['pako'],
};

/** A module whose source was moved or removed would still load. The build writes its other scripts anew. */
function removeOrphans(): void {
  for (const file of existsSync('dist') ? readdirSync('dist', { recursive: true, encoding: 'utf8' }) : []) {
    const source = `src/${file.replace(/\.(js|d\.ts)$/, '.ts')}`;
    if (source.endsWith('.ts') && !existsSync(source)) rmSync(`dist/${file}`);
  }
}

export async function compileModules(): Promise<void> {
  removeOrphans();
  const modules = SOURCES.filter((file) => /(?<!\.d)\.ts$/.test(file) && !isKernel(file));
  await build({ ...OUTPUT, entryPoints: modules.filter((file) => !(file in BUNDLED_PACKAGES)) });
  for (const [file, packages] of Object.entries(BUNDLED_PACKAGES)) {
    await build({ ...OUTPUT, entryPoints: [file], bundle: true, footer: licencesOf(...packages) });
  }
}
