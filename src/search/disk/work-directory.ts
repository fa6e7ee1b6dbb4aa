import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { InputError } from '../../errors.js';
import { causeOf } from '../../runtime/node/file-errors.js';
import { makeFolders } from '../../runtime/node/folders.js';
import { bytesOf } from '../storage/chunk.js';
import { commitFile, damaged, flushFolder, FORMAT_VERSION, readBlob, writeBlob } from './files.js';
import { digestOf } from './identity.js';
import { type Lock, lockFolder } from './lock.js';

/** Everything goes into a folder of this name, inside each directory that the user gives. */
const FOLDER = 'exalign-work';
const MANIFEST = 'manifest.json';
const BLOB_FILE = /^([\w-]+)\.exalign-blob$/;
const BLOB_DRAFT = /\.exalign-blob\.[0-9a-f]{12}\.draft$/;
const DATA_FILE = /^[0-9a-f]{16}(-[0-9a-f]{12}){2}\.nodes$|\.[0-9a-f]{12}\.draft$/;

interface Manifest {
  version: number;
  identity: string;
  /** This folder's place among the run's folders, and their number. */
  place: [number, number];
}

type UsedDirectory = Pick<WorkDirectory, 'folders' | 'load'> & { holds(identity: string): boolean };

function makeFolder(path: string): string {
  try {
    makeFolders(join(path, FOLDER));
    fs.accessSync(join(path, FOLDER), fs.constants.W_OK);
    return join(fs.realpathSync(path), FOLDER);
  } catch (error) {
    throw new InputError(`cannot use the work directory ${path}: ${causeOf(error)}`, { cause: error });
  }
}

function readManifest(path: string): Manifest {
  try {
    return { ...(JSON.parse(fs.readFileSync(path, 'utf8')) as Manifest) };
  } catch {
    throw damaged(path, 'it cannot be read');
  }
}

function claim(folder: string, wanted: Manifest): void {
  const path = join(folder, MANIFEST);
  if (!fs.existsSync(path)) return commitFile(path, [Buffer.from(JSON.stringify(wanted))], { durable: true });
  const found = readManifest(path);
  const refuse = (reason: string): never => {
    throw new InputError(`the work directory ${dirname(folder)} ${reason}: use another, or delete ${folder}`);
  };
  if (found.version !== wanted.version) {
    refuse(`has format version ${found.version}, and this release reads version ${wanted.version}`);
  }
  if (found.identity !== wanted.identity) refuse('holds a run with other input or options');
  if (String(found.place) !== String(wanted.place)) refuse('was used with another list of work directories');
}

/** Deletes the files whose names pass a test. Nothing here deletes by any other rule. */
export function removeFiles(folder: string, isOurs: (name: string) => boolean): void {
  if (!fs.existsSync(folder)) return;
  for (const name of fs.readdirSync(folder)) if (isOurs(name)) fs.rmSync(join(folder, name), { force: true });
}

export function removeIfEmpty(folder: string): void {
  try {
    fs.rmdirSync(folder);
  } catch {
    // What is left in it is not ours.
  }
}

/** The directories of one run: locked, tied to its input, and holding named blobs with checksums. */
export class WorkDirectory {
  /** Refuses directories that are in use, or that hold a run of another identity or format version. */
  static open(paths: readonly string[], identity: string): WorkDirectory {
    const directory = new WorkDirectory([...new Set(paths.map(makeFolder))]);
    const { folders, locks } = directory;
    const manifest = { version: FORMAT_VERSION, identity: digestOf(identity) };
    const isUsed = (folder: string): boolean => fs.existsSync(join(folder, MANIFEST));
    try {
      for (const folder of folders) locks.push(lockFolder(folder));
      // Used folders first, so that a refusal leaves no claim on a new one.
      for (const folder of new Set([...folders.filter(isUsed), ...folders])) {
        claim(folder, { ...manifest, place: [folders.indexOf(folder), folders.length] });
      }
      // A suspended run that has lost its lock may be about to rename one of these over our checkpoint.
      removeFiles(folders[0], (name) => BLOB_DRAFT.test(name));
    } catch (error) {
      directory.unlock();
      throw error;
    }
    return directory;
  }

  /** A look at used directories, which takes no lock. Gives nothing if they are new, or of another format version. */
  static peek([first]: readonly string[]): UsedDirectory | undefined {
    const folder = join(first, FOLDER);
    if (!fs.existsSync(join(folder, MANIFEST))) return undefined;
    const manifest = readManifest(join(folder, MANIFEST));
    if (manifest.version !== FORMAT_VERSION) return undefined;
    const holds = (identity: string): boolean => digestOf(identity) === manifest.identity;
    return Object.assign(new WorkDirectory([folder]), { holds });
  }

  private readonly locks: Lock[] = [];

  private constructor(readonly folders: readonly string[]) {}

  /** Once this is false, the files are another run's, and none may be replaced or deleted. */
  isHeld(): boolean {
    return this.locks.every((lock) => lock.renew());
  }

  checkHeld(): void {
    if (this.isHeld()) return;
    throw new Error(
      `this run has lost the work directory ${dirname(this.folders[0])}: ` +
        'another took it over while this one was suspended, or it was deleted',
    );
  }

  /** Replaces a blob in one step, and returns the bytes written. A name has letters, digits and dashes. */
  save(name: string, parts: readonly ArrayBufferView[]): number {
    return writeBlob(this.pathOf(name), parts.map(bytesOf), () => this.checkHeld());
  }

  /** The parts of a blob, each in a buffer of its own. Throws if it is damaged. */
  load(name: string): Uint8Array[] | undefined {
    return this.has(name) ? readBlob(this.pathOf(name)) : undefined;
  }

  /** Saves anything cloneable as a blob. */
  saveValue(name: string, value: unknown): number {
    return this.save(name, [serialize(value)]);
  }

  loadValue<Value>(name: string): Value | undefined {
    const parts = this.load(name);
    return parts && (deserialize(parts[0]) as Value);
  }

  has(name: string): boolean {
    return fs.existsSync(this.pathOf(name));
  }

  /** A blob refers to other files, so it must be gone for good before they go. */
  remove(name: string): void {
    if (!this.has(name) || !this.isHeld()) return;
    fs.rmSync(this.pathOf(name));
    flushFolder(this.folders[0]);
  }

  /** Unlocks. All our files go, unless `keep` is set and there is a blob to resume from. */
  close({ keep }: { keep: boolean }): void {
    if (this.isHeld()) this.clear({ keep });
    this.unlock();
  }

  private clear({ keep }: { keep: boolean }): void {
    const blobs = fs.readdirSync(this.folders[0]).flatMap((file) => BLOB_FILE.exec(file)?.[1] ?? []);
    if (keep && blobs.length > 0) return;
    for (const name of blobs) this.remove(name);
    for (const folder of this.folders)
      removeFiles(folder, (name) => DATA_FILE.test(name) || name === MANIFEST);
  }

  private unlock(): void {
    for (const lock of this.locks.splice(0)) lock.release();
    this.folders.forEach(removeIfEmpty);
  }

  private pathOf(name: string): string {
    return join(this.folders[0], `${name}.exalign-blob`);
  }
}
