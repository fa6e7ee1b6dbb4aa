import { chmodSync, lstatSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../errors.js';
import { causeOf } from '../../runtime/node/file-errors.js';
import { makeFolders } from '../../runtime/node/folders.js';
import { tell } from '../exit.js';

const START = '#!/bin/sh\n# Written by "exalign link".\n';
/** Debian's name for MUSCLE 3, which its Biopython calls. */
const ALIASES: Record<string, string> = { muscle3: 'muscle' };
const MAX_SCRIPT_BYTES = 1 << 14;

const shellWord = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

function isOurs(path: string): boolean {
  const stats = lstatSync(path);
  return stats.isFile() && stats.size < MAX_SCRIPT_BYTES && readFileSync(path, 'utf8').startsWith(START);
}

/** The scripts name Node and exalign in full, since a pipeline's environment may have neither on its path. */
export function writeLinks(folder: string, programs: readonly string[], flags: { quiet?: boolean }): void {
  const command = [process.execPath, realpathSync(process.argv[1])].map(shellWord).join(' ');
  const names = [...programs, ...Object.keys(ALIASES)];
  try {
    makeFolders(folder);
    const foreign = readdirSync(folder).find((name) => names.includes(name) && !isOurs(join(folder, name)));
    if (foreign) throw new Error(`it holds another ${foreign}; choose a folder of its own`);
    for (const name of names) {
      writeFileSync(join(folder, name), `${START}exec ${command} ${ALIASES[name] ?? name} "$@"\n`);
      chmodSync(join(folder, name), 0o755);
    }
  } catch (error) {
    throw new InputError(`cannot write to ${folder}: ${causeOf(error)}`, { cause: error });
  }
  tell(flags, `wrote ${names.join(', ')}; to use them: export PATH=${shellWord(resolve(folder))}:"$PATH"`);
}
