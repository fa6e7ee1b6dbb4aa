import { build } from 'esbuild';
import { isKernel, licencesOf, SOURCES } from './files.js';

const OUTPUT = { outbase: 'src', outdir: 'dist', format: 'esm', target: 'node20.15' } as const;

/** These modules hold their packages, so that users need not install them. */
const BUNDLED_PACKAGES: Record<string, string[]> = {
  'src/formats/biojs.ts': ['biojs-io-fasta', 'msa-seqtools'],
  'src/runtime/browser/gunzip.ts': ['pako'],
};

export async function compileModules(): Promise<void> {
  const modules = SOURCES.filter((file) => /(?<!\.d)\.ts$/.test(file) && !isKernel(file));
  await build({ ...OUTPUT, entryPoints: modules.filter((file) => !(file in BUNDLED_PACKAGES)) });
  for (const [file, packages] of Object.entries(BUNDLED_PACKAGES)) {
    await build({ ...OUTPUT, entryPoints: [file], bundle: true, footer: licencesOf(...packages) });
  }
}
