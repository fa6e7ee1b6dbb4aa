import * as fs from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { InputError } from '../../errors.js';
import { readIfPresent } from '../../runtime/node/limits.js';
import { randomName } from '../storage/chunk.js';
import { commitFile } from './files.js';

const LOCK_FILE = /^lock-[0-9a-f]{12}$/;
const HEARTBEAT_MILLISECONDS = 5_000;
const STALE_MILLISECONDS = 60_000;

interface Owner {
  host: string;
  /** Process numbers mean the same to two processes that agree on this. */
  namespace: string;
  pid: number;
  /** Tells the owner from a later process with its number. */
  started?: string;
}

/** From Linux's /proc. A process that is dead, but not yet reaped, has no start. */
function startOf(pid: number): string | undefined {
  const stat = readIfPresent(`/proc/${pid}/stat`);
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return fields[0] === 'Z' ? undefined : fields[19];
}

function thisProcess(): Owner {
  const link = '/proc/self/ns/pid';
  const namespace =
    readIfPresent('/proc/sys/kernel/random/boot_id') + (fs.existsSync(link) ? fs.readlinkSync(link) : '');
  return { host: hostname(), namespace, pid: process.pid, started: startOf(process.pid) };
}

function isRunning({ pid, started }: Owner): boolean {
  if (started !== undefined) return startOf(pid) === started;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Who holds a lock, in words, unless it was left by a run that is gone. */
function holderOf(path: string, self: Owner): string | undefined {
  let owner: Owner;
  let age: number;
  try {
    owner = JSON.parse(fs.readFileSync(path, 'utf8')) as Owner;
    age = Date.now() - fs.statSync(path).mtimeMs;
  } catch {
    return undefined;
  }
  if (owner.host === self.host && owner.namespace === self.namespace) {
    return isRunning(owner) ? `process ${owner.pid}` : undefined;
  }
  if (age > STALE_MILLISECONDS) return undefined;
  return `process ${owner.pid} on ${owner.host}; if that has ended, try again in a minute`;
}

export interface Lock {
  /** False once the lock is gone: a run on another machine deletes that of a run that is suspended for long. */
  renew(): boolean;
  release(): void;
}

/** Writing the time reaches a network file system's server, where a mere look might be answered from a cache. */
function touch(path: string): boolean {
  try {
    fs.utimesSync(path, new Date(), new Date());
    return true;
  } catch (error) {
    return !['ENOENT', 'ESTALE'].includes((error as NodeJS.ErrnoException).code ?? '');
  }
}

/** Each run first writes a lock of its own and then looks for others, so two that start together cannot both win. */
export function lockFolder(folder: string): Lock {
  const self = thisProcess();
  const own = join(folder, `lock-${randomName()}`);
  commitFile(own, [Buffer.from(JSON.stringify(self))]);
  for (const name of fs.readdirSync(folder)) {
    const path = join(folder, name);
    if (!LOCK_FILE.test(name) || path === own) continue;
    const holder = holderOf(path, self);
    fs.rmSync(holder ? own : path, { force: true });
    if (holder) {
      throw new InputError(`the work directory ${dirname(folder)} is in use by another run (${holder})`);
    }
  }
  const renew = (): boolean => touch(own);
  const heartbeat = setInterval(renew, HEARTBEAT_MILLISECONDS).unref();
  return {
    renew,
    release() {
      clearInterval(heartbeat);
      fs.rmSync(own, { force: true });
    },
  };
}
