import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, run } from '../helpers/cli.js';
import { installedPackage } from '../helpers/package.js';

const PAGES = ['README.md', 'docs/score.md', 'docs/library.md', 'docs/puzzles.md', 'docs/frontier.md'];
const COUNT_THREADS = "--import=data:text/javascript,process.on('worker',()=>console.error('thread'))";

/** A fresh folder in the project that installed the tarball, with the package's sample data. */
async function userFolder() {
  const project = await installedPackage();
  const folder = mkdtempSync(join(project, 'user-'));
  cpSync(join(project, 'node_modules/exalign/data'), join(folder, 'data'), { recursive: true });
  return folder;
}

test('the installed command and library prove the same alignment, on threads', async () => {
  const cwd = await userFolder();
  const script = `import { align, formatAlignment, readSequences } from 'exalign';
const { alignment } = await align(await readSequences('data/flavodoxins.fasta'), { threads: 2 });
process.stdout.write(formatAlignment(alignment));`;
  const node = (...args) => run(process.execPath, [COUNT_THREADS, ...args], { cwd });
  const command = await node('../node_modules/.bin/exalign', 'data/flavodoxins.fasta', '--threads', '2');
  const library = await node('--input-type=module', '--eval', script);
  expect(command.stderr).toMatch(/^thread\n[^]*proven optimal.*\n$/);
  expect(library).toEqual({
    status: 0,
    stdout: command.stdout,
    stderr: expect.stringMatching(/^(thread\n)+$/),
  });
});

test("an install brings neither BioJS's HTTP client nor build tools", async () => {
  const packages = readdirSync(join(await installedPackage(), 'node_modules'));
  expect(packages).toContain('commander');
  expect(packages.filter((name) => /^(biojs|request$|xhr$|esbuild$|assemblyscript$)/.test(name))).toEqual([]);
});

test('the installed types check a caller', async () => {
  const cwd = await userFolder();
  const caller = `import { align, parseSequences } from 'exalign';
import { search } from 'exalign/search';
const { status } = await align(parseSequences(''), { prove: true });
export const known: ['optimal' | 'bounded', Function] = [status, search];
// @ts-expect-error
await align([], { prove: 'yes' });`;
  writeFileSync(join(cwd, 'caller.ts'), caller);
  const options = ['--noEmit', '--strict', '--module', 'nodenext', '--skipDefaultLibCheck', 'caller.ts'];
  expect(await run(join(ROOT, 'node_modules/.bin/tsc'), options, { cwd })).toMatchObject({
    status: 0,
    stdout: '',
  });
});

test.each(PAGES)('the examples of %s run', async (page) => {
  const cwd = await userFolder();
  const text = readFileSync(join(ROOT, page), 'utf8');
  const examples = [...text.matchAll(/^```(sh|js)\n([^]*?)^```/gm)].filter(([, , code]) =>
    /npx exalign|from 'exalign/.test(code),
  );
  expect(examples.length).toBeGreaterThan(0);
  let messages = '';
  for (const [, language, code] of examples) {
    writeFileSync(join(cwd, 'example'), code.replace(/^npm .*/gm, ''));
    const [command, ...args] = language === 'sh' ? ['sh', '-e', 'example'] : [process.execPath, 'example'];
    const { status, stderr } = await run(command, args, {
      cwd,
      env: { npm_config_offline: 'true', XDG_CACHE_HOME: cwd },
    });
    expect(status, `${code}\n${stderr}`).toBe(0);
    messages += stderr;
  }
  for (const [quotedClosingLine] of text.matchAll(/^\d+ protein sequences;.*/gm)) {
    expect(messages).toContain(quotedClosingLine);
  }
});

test('every link between the pages leads somewhere', () => {
  const pages = [
    'README.md',
    'data/README.md',
    ...readdirSync(join(ROOT, 'docs')).map((file) => `docs/${file}`),
  ];
  const links = pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) =>
      Array.from(readFileSync(join(ROOT, page), 'utf8').matchAll(/\]\((?!https?:)([^)#]+)/g), ([, target]) =>
        join(dirname(page), target),
      ),
    );
  expect(links.length).toBeGreaterThan(0);
  expect(links.filter((link) => !existsSync(join(ROOT, link)))).toEqual([]);
});

test('the installed command starts from its code cache', async () => {
  const launcher = join(await installedPackage(), 'node_modules/exalign/dist/command/launch.cjs');
  const { stdout } = await run(process.execPath, [
    '--print',
    'require(process.argv[1]).usesCodeCache',
    launcher,
  ]);
  expect(stdout).toContain('true');
});
