// Loading a hundred modules one by one would take longer than aligning a small family. So the command is
// one script, which src/cli/launch.ts starts.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, rmSync, statSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { embedding } from './assets.js';
import { licencesOf, readText, writeFile } from './files.js';

/** A bundled module still finds its threads and data from where the module itself lies. */
const keepModuleUrls: Plugin = {
  name: 'keep-module-urls',
  setup(bundler) {
    bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
      const place = relative('dist', path).replaceAll(sep, '/');
      const ownUrl = `require('node:url').pathToFileURL(__dirname + '/../${place}').href`;
      return { contents: readText(path).replaceAll('import.meta.url', ownUrl) };
    });
  },
};

/** An asset is read when it is used. */
function assetsOnDisk(): Plugin {
  const getters = readdirSync('dist/assets', { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(`dist/assets/${name}`).isFile())
    .map((name) => JSON.stringify(name.replaceAll(sep, '/')))
    .map((name) => `get ${name}() { return read(${name}); }`);
  return embedding(`const read = (name) => require('node:fs').readFileSync(__dirname + '/../assets/' + name);
export const EMBEDDED = { ${getters.join(', ')} };`);
}

/** The cache holds the functions that this run calls. */
const TYPICAL_RUN = `const { main, saveCodeCache } = require('./dist/command/launch.cjs');
main(['node', 'exalign', 'data/globins.fasta', '--threads', '1', '--quiet']).then(saveCodeCache);`;

export async function bundleCommand(): Promise<void> {
  const { dependencies } = JSON.parse(readText('package.json')) as { dependencies: object };
  const { outputFiles } = await build({
    entryPoints: ['dist/cli/main.js'],
    bundle: true,
    format: 'iife',
    globalName: 'command',
    platform: 'node',
    external: Object.keys(dependencies).filter((name) => name !== 'commander'),
    footer: licencesOf('commander'),
    plugins: [keepModuleUrls, assetsOnDisk()],
    write: false,
  });
  const body = outputFiles[0].text
    .replace(/\bimport\(/g, 'importModule(')
    // ASCII is read sooner than UTF-8.
    .replace(/[\x80-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
  rmSync('dist/command', { recursive: true, force: true });
  writeFile(
    'dist/command/command.js',
    `(require, importModule, __dirname, performance) => {\n${body}\nreturn command;\n};\n`,
  );
  await build({
    entryPoints: ['src/cli/launch.ts'],
    outfile: 'dist/command/launch.cjs',
    bundle: true,
    define: { BUNDLE_DIGEST: JSON.stringify(createHash('sha256').update(body).digest('hex').slice(0, 16)) },
    format: 'cjs',
    platform: 'node',
  });
  execFileSync(process.execPath, ['--eval', TYPICAL_RUN], { stdio: ['ignore', 'ignore', 'inherit'] });
}
