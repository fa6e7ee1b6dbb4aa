import { randomUUID } from 'node:crypto';
import { type FileHandle, open, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { cacheFolder } from '../../runtime/node/cache-folder.js';
import { causeOf } from '../../runtime/node/file-errors.js';
import { makeFolders } from '../../runtime/node/folders.js';
import { buildDatabase, entriesOf, type PatternSpace } from './build.js';

export interface CacheOptions {
  /** The default is `exalign` in the user's cache folder. */
  cacheDir?: string;
  signal?: AbortSignal;
  /** Called while a database is being built. */
  onProgress?: (name: string, fraction: number) => void;
  /** The cache is only a convenience, so its faults cost time and never end the run. */
  onWarning?: (message: string) => void;
}

const MAGIC = 'EXALIGN-PDB\n';
const FORMAT_VERSION = 1;
const HEADER_BYTES = MAGIC.length + 8;

/** The magic, the format version, and a checksum of name and table, so that a renamed file is caught too. */
function headerOf(name: string, table: Uint8Array): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  header.write(MAGIC);
  header.writeUInt32LE(FORMAT_VERSION, MAGIC.length);
  header.writeUInt32LE(crc32(table, crc32(name)), MAGIC.length + 4);
  return header;
}

async function readFully(file: FileHandle, target: Uint8Array): Promise<void> {
  for (let filled = 0; filled < target.length;) {
    const { bytesRead } = await file.read(target, filled, target.length - filled);
    if (bytesRead === 0) throw new Error('it is cut short');
    filled += bytesRead;
  }
}

async function readTable(path: string, name: string, table: Uint8Array): Promise<void> {
  const file = await open(path);
  try {
    const header = Buffer.alloc(HEADER_BYTES);
    await readFully(file, header);
    await readFully(file, table);
    if (!header.equals(headerOf(name, table))) throw new Error('it is damaged');
  } finally {
    await file.close();
  }
}

/** The file appears whole or not at all, so runs may share the cache. */
async function writeTable(path: string, name: string, table: Uint8Array): Promise<void> {
  const temporary = `${path}.${randomUUID()}.tmp`;
  makeFolders(dirname(path));
  try {
    await writeFile(temporary, [headerOf(name, table), table], { flag: 'wx' });
    await rename(temporary, path);
  } finally {
    await rm(temporary, { force: true });
  }
}

/** A space's table, from the cache if it is there and sound, and otherwise built and put there. */
export async function loadDatabase(
  space: PatternSpace,
  options: CacheOptions = {},
): Promise<SharedArrayBuffer> {
  const { cacheDir = cacheFolder(), signal, onProgress, onWarning } = options;
  const { name } = space;
  const path = join(cacheDir, `${name}.v${FORMAT_VERSION}.pdb`);
  const table = new Uint8Array(new SharedArrayBuffer(entriesOf(space)));
  try {
    await readTable(path, name, table);
    return table.buffer;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'ENOENT' && code !== 'ENOTDIR') onWarning?.(`building ${path} again: ${causeOf(error)}`);
  }
  await buildDatabase(space, table, { signal, onProgress: (fraction) => onProgress?.(name, fraction) });
  try {
    await writeTable(path, name, table);
  } catch (error) {
    onWarning?.(`cannot keep the database in ${cacheDir}: ${causeOf(error)}`);
  }
  return table.buffer;
}

/** Tables by the name of their space. It is part of a domain's settings. */
export type Databases = Record<string, SharedArrayBuffer>;

const distinct = (spaces: readonly PatternSpace[]): PatternSpace[] => [
  ...new Map(spaces.map((space) => [space.name, space])).values(),
];

export function bytesOfDatabases(spaces: readonly PatternSpace[]): number {
  return distinct(spaces).reduce((sum, space) => sum + entriesOf(space), 0);
}

export async function loadDatabases(
  spaces: readonly PatternSpace[],
  options?: CacheOptions,
): Promise<Databases> {
  const databases: Databases = {};
  for (const space of distinct(spaces)) databases[space.name] = await loadDatabase(space, options);
  return databases;
}
