import {
  chmodSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  realpathSync,
  writeFileSync,
} from 'node:fs';
import { basename, delimiter, join, resolve } from 'node:path';
import { InputError } from '../../errors.js';
import { causeOf } from '../../runtime/node/file-errors.js';
import { makeFolders } from '../../runtime/node/folders.js';
import { tell } from '../exit.js';

const SIGNATURE = 'Written by "exalign link".';
const SHELL_START = `#!/bin/sh\n# ${SIGNATURE}\n`;
const BATCH_START = `@echo off\r\nrem ${SIGNATURE}\r\n`;
const MAX_SCRIPT_BYTES = 1 << 14;

/** MAFFT installs itself under each strategy's name too. */
const MAFFT_NAMES = ['linsi', 'einsi', 'ginsi', 'fftns', 'fftnsi', 'nwns', 'nwnsi'].flatMap((name) => [
  name,
  `mafft-${name}`,
]);

/**
 * Where a script looks for Node and for exalign, in order, before it tries its own `PATH`. A pipeline's may have
 * neither, and an upgrade may remove the real files but keep the symbolic links that led to them.
 */
interface Whereabouts {
  node: string[];
  exalign: string[];
}

function whereabouts(): Whereabouts {
  const { execPath, argv, env } = process;
  const links = (env.PATH ?? '')
    .split(delimiter)
    .map((folder) => resolve(folder, basename(execPath)))
    .filter((path) => existsSync(path) && realpathSync(path) === execPath);
  return {
    node: [...new Set([execPath, ...links])],
    exalign: [...new Set([realpathSync(argv[1]), argv[1]])],
  };
}

const shellWord = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;
const batchWord = (path: string): string => `"${path.replaceAll('%', '%%')}"`;

function shellScript(program: string, { node, exalign }: Whereabouts): string {
  return `${SHELL_START}for exalign_node in ${node.map(shellWord).join(' ')} node; do
  [ -x "$exalign_node" ] && break
done
for exalign_main in ${exalign.map(shellWord).join(' ')}; do
  [ -f "$exalign_main" ] && exec "$exalign_node" "$exalign_main" ${program} "$@"
done
exec exalign ${program} "$@"
`;
}

/** The last line that applies wins. There are no blocks, which a bracket in an argument would end. */
function batchScript(program: string, { node, exalign }: Whereabouts): string {
  const lines = [
    'setlocal',
    'set exalign_node=node',
    ...node
      .map(batchWord)
      .map((path) => `if exist ${path} set exalign_node=${path}`)
      .reverse(),
    'set exalign_command=exalign',
    ...exalign
      .map(batchWord)
      .map((path) => `if exist ${path} set exalign_command=%exalign_node% ${path}`)
      .reverse(),
    `%exalign_command% ${program} %*`,
  ];
  return BATCH_START + lines.map((line) => `${line}\r\n`).join('');
}

function isOurs(path: string): boolean {
  const stats = lstatSync(path);
  if (!stats.isFile() || stats.size >= MAX_SCRIPT_BYTES) return false;
  const text = readFileSync(path, 'utf8');
  return text.startsWith(SHELL_START) || text.startsWith(BATCH_START);
}

/** On Windows the shell scripts are written too, for Git Bash and its like. */
export function writeLinks(folder: string, programs: readonly string[], flags: { quiet?: boolean }): void {
  const isWindows = process.platform === 'win32';
  const names = new Set([...programs, ...MAFFT_NAMES]);
  const places = whereabouts();
  try {
    makeFolders(folder);
    const foreign = readdirSync(folder).find(
      (file) => names.has(file.replace(/\.(cmd|bat|exe)$/, '')) && !isOurs(join(folder, file)),
    );
    if (foreign) throw new Error(`it holds another ${foreign}; choose a folder of its own`);
    for (const name of names) {
      const [path, program] = [join(folder, name), programs.includes(name) ? name : 'mafft'];
      writeFileSync(path, shellScript(program, places));
      chmodSync(path, 0o755);
      if (isWindows) writeFileSync(`${path}.cmd`, batchScript(program, places));
    }
  } catch (error) {
    throw new InputError(`cannot write to ${folder}: ${causeOf(error)}`, { cause: error });
  }
  const command = isWindows
    ? `set "PATH=${resolve(folder)};%PATH%"`
    : `export PATH=${shellWord(resolve(folder))}:"$PATH"`;
  tell(flags, `wrote ${programs.join(', ')} and MAFFT's other names; to use them: ${command}`);
}
