import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EXALIGN } from '../measure.js';

export interface Rig {
  url: string;
  workDir: string;
  redis: ChildProcess;
  workers: ChildProcess[];
}

async function freePort(): Promise<string> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return String(port);
}

/** Redis on loopback and two workers of one thread each, for the length of `use`. */
export async function withRig(use: (rig: Rig) => Promise<void>): Promise<void> {
  const workDir = mkdtempSync(join(tmpdir(), 'exalign-bench-'));
  const children: ChildProcess[] = [];
  const start = (command: string, args: string[], readyText: string): Promise<ChildProcess> =>
    new Promise((resolve, reject) => {
      const child = spawn(command, args, { cwd: workDir });
      children.push(child);
      let said = '';
      const listen = (text: Buffer): unknown => (said += String(text)).includes(readyText) && resolve(child);
      for (const stream of [child.stdout, child.stderr]) stream.on('data', listen);
      child.on('error', reject).on('close', () => reject(new Error(said)));
    });
  try {
    const port = await freePort();
    const url = `redis://127.0.0.1:${port}`;
    const redis = await start('redis-server', ['--bind', '127.0.0.1', '--port', port, '--save', ''], 'Ready');
    const worker = [EXALIGN, 'worker', '--queue', url, '--threads', '1'];
    const workers = await Promise.all([1, 2].map(() => start(process.execPath, worker, 'at a time')));
    await use({ url, workDir, redis, workers });
  } finally {
    for (const child of children) child.kill('SIGKILL');
    rmSync(workDir, { recursive: true, force: true });
  }
}
