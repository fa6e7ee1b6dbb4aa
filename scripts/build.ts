// Builds dist/: one JavaScript file per source file, one WebAssembly module per assembly/ folder, and
// the command line once more as a bundle.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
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
await bundleCommand();
for (const folder of new Set(sources.filter(isKernel).map(dirname))) await compileKernels(folder);
