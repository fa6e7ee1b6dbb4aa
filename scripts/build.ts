// Builds dist/: one JavaScript file per source file, and one WebAssembly module per assembly/ folder.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { build } from 'esbuild';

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

await build({
  entryPoints: sources.filter((file) => !isKernel(file)).map((file) => join('src', file)),
  outbase: 'src',
  outdir: 'dist',
  format: 'esm',
  target: 'node20.15',
});
for (const folder of new Set(sources.filter(isKernel).map(dirname))) await compileKernels(folder);
