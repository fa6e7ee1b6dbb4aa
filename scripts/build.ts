// Builds dist/: one JavaScript file per source file, and one WebAssembly module per assembly/ folder.
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { build } from 'esbuild';

const OUTPUT = { outbase: 'src', outdir: 'dist', format: 'esm', target: 'node20.15' } as const;
const FASTA_PARSER = join('formats', 'biojs.ts');

const sources = readdirSync('src', { recursive: true, encoding: 'utf8' }).filter(
  (file) => file.endsWith('.ts') && !file.endsWith('.d.ts'),
);
const isKernel = (file: string): boolean => basename(dirname(file)) === 'assembly';
const modifiedAt = (file: string): number => statSync(file).mtimeMs;

/** `src/x/assembly/index.ts` becomes `dist/x/kernels.wasm`, with the options in its asconfig.json. */
async function compileKernels(folder: string): Promise<void> {
  const source = join('src', folder);
  const output = join('dist', dirname(folder), 'kernels.wasm');
  const newest = Math.max(...readdirSync(source).map((file) => modifiedAt(join(source, file))));
  if (existsSync(output) && modifiedAt(output) > newest) return;
  const { main } = await import('assemblyscript/asc');
  const config = join(source, 'asconfig.json');
  const { error } = await main([join(source, 'index.ts'), '--config', config, '--outFile', output], {
    stderr: process.stderr,
  });
  if (error) throw error;
}

/** Bundles the FASTA parser, and puts the licences of the bundled packages beside it. */
async function bundleFastaParser(): Promise<void> {
  await build({
    ...OUTPUT,
    entryPoints: [join('src', FASTA_PARSER)],
    bundle: true,
    banner: { js: '// Bundles biojs-io-fasta and msa-seqtools: see biojs.LICENSE.txt.' },
  });
  const licences = ['biojs-io-fasta', 'msa-seqtools'].map(
    (name) => `${name}\n\n${readFileSync(join('node_modules', name, 'LICENSE'), 'utf8')}`,
  );
  writeFileSync('dist/formats/biojs.LICENSE.txt', licences.join('\n\n'));
}

await build({
  ...OUTPUT,
  entryPoints: sources
    .filter((file) => !isKernel(file) && file !== FASTA_PARSER)
    .map((file) => join('src', file)),
});
await bundleFastaParser();
for (const folder of new Set(sources.filter(isKernel).map(dirname))) await compileKernels(folder);
