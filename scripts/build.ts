// Builds dist/: one JavaScript file per source file, the embedded assets, and the command line once more
// as a bundle.
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'esbuild';

const OUTPUT = { outbase: 'src', outdir: 'dist', format: 'esm', target: 'node20.15' } as const;

type Bundle = BuildOptions & { embeds: string[] };

const BUNDLES: Record<string, Bundle> = {
  [join('formats', 'biojs.ts')]: { embeds: ['biojs-io-fasta', 'msa-seqtools'] },
  [join('report', 'browser.ts')]: { embeds: ['uplot'], format: 'iife', target: 'es2020', minify: true },
};

const sources = readdirSync('src', { recursive: true, encoding: 'utf8' }).filter(
  (file) => file.endsWith('.ts') && !file.endsWith('.d.ts'),
);
const isKernel = (file: string): boolean => basename(dirname(file)) === 'assembly';
const modifiedAt = (file: string): number => statSync(file).mtimeMs;

/** The folders whose `assembly/index.ts` is a WebAssembly module, with the options in its asconfig.json. */
const KERNEL_FOLDERS = ['msa', 'msa/bounds'];

async function compileKernels(folder: string): Promise<Buffer> {
  const source = join('src', folder, 'assembly');
  const output = join('dist', folder, 'kernels.wasm');
  const config = join(source, 'asconfig.json');
  const inputs = [config, ...sources.filter(isKernel).map((file) => join('src', file))];
  if (!existsSync(output) || modifiedAt(output) <= Math.max(...inputs.map(modifiedAt))) {
    const { main } = await import('assemblyscript/asc');
    const { error } = await main([join(source, 'index.ts'), '--config', config, '--outFile', output], {
      stderr: process.stderr,
    });
    if (error) throw error;
  }
  return readFileSync(output);
}

/** A thread's script gets the assets from its pool. */
const withoutAssets: Plugin = {
  name: 'without-assets',
  setup(bundler) {
    bundler.onResolve({ filter: /^#embedded$/ }, ({ path }) => ({ path, namespace: 'empty' }));
    bundler.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: 'export const EMBEDDED = {};' }));
  },
};

async function threadScript(file: string, platform: 'node' | 'browser'): Promise<Uint8Array> {
  const { outputFiles } = await build({
    entryPoints: [join('dist', file)],
    bundle: true,
    format: 'iife',
    platform,
    minifyWhitespace: true,
    write: false,
    plugins: [withoutAssets],
  });
  return outputFiles[0].contents;
}

/** See src/runtime/assets.ts. */
async function embedAssets(): Promise<void> {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8')) as { version: string };
  const assets: Record<string, Uint8Array> = { version: Buffer.from(version) };
  for (const folder of ['matrices', 'models']) {
    for (const file of readdirSync(folder)) assets[`${folder}/${file}`] = readFileSync(join(folder, file));
  }
  for (const folder of KERNEL_FOLDERS) assets[`${folder}/kernels.wasm`] = await compileKernels(folder);
  for (const platform of ['node', 'browser'] as const) {
    assets['msa/thread.js'] = await threadScript('msa/thread.js', platform);
    const encoded = Object.entries(assets).map(([name, bytes]) => [
      name,
      Buffer.from(bytes).toString('base64'),
    ]);
    const text = `export const EMBEDDED = ${JSON.stringify(Object.fromEntries(encoded), null, 2)};\n`;
    writeFileSync(join('dist', 'runtime', platform, 'embedded.js'), text);
  }
}

/** Bundles packages into a module, so that users need not install them, and keeps their licences in it. */
async function bundle(file: string, { embeds, ...options }: Bundle): Promise<void> {
  const licences = embeds.map(
    (name) => `/*! ${name}\n\n${readFileSync(join('node_modules', name, 'LICENSE'), 'utf8')}*/`,
  );
  const footer = { js: licences.join('\n') };
  await build({ ...OUTPUT, entryPoints: [join('src', file)], bundle: true, footer, ...options });
}

/** A bundled module still finds its threads, kernels and data from where the module itself lies. */
const keepModuleUrls: Plugin = {
  name: 'keep-module-urls',
  setup(bundler) {
    bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
      const place = relative('dist', path).replaceAll(sep, '/');
      const ownUrl = `require('node:url').pathToFileURL(__dirname + '/${place}').href`;
      return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', ownUrl) };
    });
  },
};

/**
 * Loading a hundred modules one by one would take longer than aligning a small family. In CommonJS one
 * file can hold them all and still load a package only when its importer first runs.
 */
async function bundleCommand(): Promise<void> {
  await build({
    entryPoints: [join('dist', 'cli', 'main.js')],
    outfile: join('dist', 'command.cjs'),
    bundle: true,
    format: 'cjs',
    platform: 'node',
    packages: 'external',
    plugins: [keepModuleUrls],
  });
}

await build({
  ...OUTPUT,
  entryPoints: sources
    .filter((file) => !isKernel(file) && !(file in BUNDLES))
    .map((file) => join('src', file)),
});
for (const [file, options] of Object.entries(BUNDLES)) await bundle(file, options);
await embedAssets();
await bundleCommand();
