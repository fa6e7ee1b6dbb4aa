// See src/runtime/assets.ts.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { build, type Plugin } from 'esbuild';
import { VERSION, writeFile } from './files.js';
import { compileKernels, KERNEL_FOLDERS } from './kernels.js';

type Assets = Record<string, Uint8Array>;

/** Gives a bundle another `#embedded`. */
export function embedding(contents: string): Plugin {
  return {
    name: 'embedding',
    setup(bundler) {
      bundler.onResolve({ filter: /^#embedded$/ }, ({ path }) => ({ path, namespace: 'embedding' }));
      bundler.onLoad({ filter: /./, namespace: 'embedding' }, () => ({ contents }));
    },
  };
}

/** The library gets them as a module for each host, and the command as the files of dist/assets/. */
export async function writeAssets(): Promise<void> {
  const common: Assets = { version: Buffer.from(VERSION) };
  for (const folder of ['matrices', 'models']) {
    for (const file of readdirSync(folder)) common[`${folder}/${file}`] = readFileSync(`${folder}/${file}`);
  }
  for (const folder of KERNEL_FOLDERS) common[`${folder}/kernels.wasm`] = await compileKernels(folder);
  rmSync('dist/assets', { recursive: true, force: true });
  for (const platform of ['node', 'browser'] as const) {
    const assets = { ...common, 'msa/thread.js': await threadScript('dist/msa/thread.js', platform) };
    writeFile(`dist/runtime/${platform}/embedded.js`, moduleOf(assets));
    if (platform !== 'node') continue;
    for (const [name, bytes] of Object.entries(assets)) writeFile(`dist/assets/${name}`, bytes);
  }
}

function moduleOf(assets: Assets): string {
  const encoded = Object.entries(assets).map(([name, bytes]) => [
    name,
    Buffer.from(bytes).toString('base64'),
  ]);
  return `export const EMBEDDED = ${JSON.stringify(Object.fromEntries(encoded), null, 2)};\n`;
}

/** It gets the assets from its pool. */
async function threadScript(file: string, platform: 'node' | 'browser'): Promise<Uint8Array> {
  const { outputFiles } = await build({
    entryPoints: [file],
    bundle: true,
    format: 'iife',
    platform,
    minifyWhitespace: true,
    write: false,
    plugins: [embedding('export const EMBEDDED = {};')],
  });
  return outputFiles[0].contents;
}
