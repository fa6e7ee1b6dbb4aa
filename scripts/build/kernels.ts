import { existsSync, readFileSync, statSync } from 'node:fs';
import { isKernel, SOURCES } from './files.js';

/** In these folders of src/, `assembly/index.ts` is a WebAssembly module. */
export const KERNEL_FOLDERS = SOURCES.flatMap(
  (file) => /^src\/(.*)\/assembly\/asconfig\.json$/.exec(file)?.[1] ?? [],
);

const modifiedAt = (file: string): number => statSync(file).mtimeMs;

/** The compiler is slow, so it runs only after a change. */
export async function compileKernels(folder: string): Promise<Buffer> {
  const source = `src/${folder}/assembly`;
  const output = `dist/${folder}/kernels.wasm`;
  if (!existsSync(output) || modifiedAt(output) <= Math.max(...SOURCES.filter(isKernel).map(modifiedAt))) {
    const { main } = await import('assemblyscript/asc');
    const args = [`${source}/index.ts`, '--config', `${source}/asconfig.json`, '--outFile', output];
    const { error } = await main(args, { stderr: process.stderr });
    if (error) throw error;
  }
  return readFileSync(output);
}
