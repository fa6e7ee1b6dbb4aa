import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import * as exalign from 'exalign';
import { SMALL_FAMILY } from '../cli/families.js';
import { browse } from '../helpers/browser.js';
import { ROOT, run, scratch } from '../helpers/cli.js';
import { installedPackage } from '../helpers/package.js';

const FLAVODOXINS = readFileSync(join(ROOT, 'data/flavodoxins.fasta'), 'utf8');
const INPUTS = {
  // Two members, as bgzip writes.
  packed: [...gzipSync(FLAVODOXINS.slice(0, 500)), ...gzipSync(FLAVODOXINS.slice(500))],
  small: SMALL_FAMILY,
  xml: '<?xml version="1.0"?><macsim><sequence><seq-name>a</seq-name><seq-data>MK.V</seq-data></sequence></macsim>',
};

/** A user's program. It runs here as it stands, and in the bundles as text. */
async function program(library, { packed, small, xml }) {
  const { add, align, formatAlignment, merge, parseAlignment, parseSequences, score } = library;
  const refusalOf = (bytes) =>
    Promise.resolve(Uint8Array.from(bytes))
      .then(parseSequences)
      .catch(({ message }) => message);
  const proven = await align(parseSequences(Uint8Array.from(packed)), { prove: true, threads: 2 });
  const learned = await align(parseSequences(small), { preset: 'accurate' });
  const [upper, lower] = [proven.alignment.slice(0, 3), proven.alignment.slice(3)];
  return {
    joined: [(await add(lower, upper)).alignment, (await merge([upper, lower])).alignment],
    status: proven.status,
    text: formatAlignment(proven.alignment, { format: 'msf' }),
    scores: [learned.score, (await score(proven.alignment, { matrix: 'blosum62' })).score],
    rows: parseAlignment(xml),
    refusals: [await refusalOf(packed.slice(0, -20)), await refusalOf(packed.with(-6, packed.at(-6) ^ 1))],
  };
}

let unbundled;
async function expectAsUnbundled(outcome) {
  expect(outcome).toEqual((unbundled ??= await program(exalign, INPUTS)));
  expect(outcome.joined.map(({ length }) => length)).toEqual([6, 6]);
  expect(outcome).toMatchObject({
    status: 'optimal',
    rows: [{ name: 'a', letters: 'MK-V' }],
    refusals: [expect.stringMatching(/damaged.*end of file/), expect.stringMatching(/damaged.*data check/)],
  });
}

/** Bundles in the project that installed the tarball, into a folder far from it. */
async function bundle(name, ending, options) {
  const entry = join(mkdtempSync(join(await installedPackage(), 'user-')), 'program.js');
  const call = `(${program})(library, ${JSON.stringify(INPUTS)})`;
  writeFileSync(entry, `import * as library from 'exalign';\nconst outcome = ${call};\n${ending}`);
  const outfile = join(scratch(), name);
  const { warnings } = await build({ entryPoints: [entry], bundle: true, outfile, ...options });
  expect(warnings).toEqual([]);
  return outfile;
}

test.each([
  ['program.cjs', 'cjs'],
  ['program.mjs', 'esm'],
])('the library runs under Node from %s alone', async (name, format) => {
  const print = 'outcome.then((value) => console.log(JSON.stringify(value)));';
  const { stdout, stderr } = await run(process.execPath, [
    await bundle(name, print, { platform: 'node', format }),
  ]);
  expect(stderr).toBe('');
  await expectAsUnbundled(JSON.parse(stdout));
});

test('the library runs in a browser, and refuses what needs files', async (context) => {
  const { page, troubles } = await browse(context);
  await page.addScriptTag({
    path: await bundle('program.js', 'Object.assign(globalThis, { library, outcome });'),
  });
  await expectAsUnbundled(await page.evaluate('outcome'));
  const family = `library.parseSequences(${JSON.stringify(SMALL_FAMILY)})`;
  for (const [call, message] of [
    ["readSequences('family.fasta')", 'a browser has no paths'],
    [`align(${family}, { workDirs: ['work'] })`, 'a browser has no files'],
    [`align(${family}, { matrix: 'mine.txt' })`, 'mine.txt'],
  ]) {
    const refusal = `library.${call}.catch((error) => error instanceof library.InputError && error.message)`;
    expect(await page.evaluate(refusal)).toContain(message);
  }
  expect(troubles).toEqual([]);
});
