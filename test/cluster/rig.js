// A small cluster on loopback: a real redis-server, worker processes, and a shared directory.
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { expect, onTestFailed, onTestFinished, vi } from 'vitest';
import { BIN, ROOT, run, scratch } from '../helpers/cli.js';
import { needCommand } from '../helpers/needs.js';

export const PASSWORD = 'p@ss/word:42';

export const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 5 });

/** A loopback port that this test held a moment ago, and on which nothing listens now. */
export async function closedPort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A process that ends with the test at the latest. */
export function start(command, args, options) {
  const finished = run(command, args, options);
  const { child } = finished;
  let said = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (said += text));
  const kill = (signal = 'SIGKILL') => child.kill(signal);
  onTestFinished(() => kill() && finished);
  onTestFailed(() => console.error(`${[command, ...args].join(' ')}\n${said}`));
  return {
    finished,
    kill,
    get said() {
      return said;
    },
    says: (pattern) => vi.waitFor(() => expect(said).toMatch(pattern), { timeout: 60_000, interval: 10 }),
  };
}

export const locally = (args) => start(process.execPath, [BIN, ...args]).finished;

export class Rig {
  env = { EXALIGN_REDIS_PASSWORD: PASSWORD };
  folder = scratch();
  shared = join(this.folder, 'shared');

  /** `listen` gives the options that make Redis listen on a port. */
  static async open(context, listen = (port) => ['--port', port]) {
    needCommand(context, 'redis-server');
    const rig = new Rig();
    mkdirSync(rig.shared);
    rig.port = await closedPort();
    rig.url = `redis://127.0.0.1:${rig.port}`;
    rig.redisOptions = listen(rig.port);
    await rig.startRedis();
    return rig;
  }

  async startRedis() {
    const options = ['--bind', '127.0.0.1', '--save', '', '--dir', this.folder, '--requirepass', PASSWORD];
    this.server = start('redis-server', [...options, ...this.redisOptions]);
    await this.server.says(/Ready to accept connections/);
  }

  /** Redis comes back empty. */
  async restartRedis() {
    this.server.kill();
    await this.server.finished;
    await this.startRedis();
  }

  get redis() {
    if (!this.client) {
      this.client = new Redis({ host: '127.0.0.1', port: this.port, password: PASSWORD }).on(
        'error',
        () => {},
      );
      onTestFinished(() => this.client.disconnect());
    }
    return this.client;
  }

  /** Starts a command on the queue. */
  exalign(args, { workDir = this.shared, url = this.url, bin = BIN, env } = {}) {
    return start(process.execPath, [bin, ...args, '--queue', url, '--work-dir', workDir], {
      env: { ...this.env, ...env },
    });
  }

  smallSearch(...args) {
    return this.exalign(args, { bin: join(ROOT, 'test/cluster/small-search.js') });
  }

  async worker(args = [], options) {
    const worker = this.exalign(['worker', '--threads', '1', '--lease', '2s', ...args], options);
    await worker.says(/at a time/);
    return worker;
  }

  /** The leases that workers hold. */
  leases() {
    return this.redis.keys('exalign:*:lock');
  }

  /** Stops the only worker at a moment when it holds a lease, and returns the lease's key. */
  async pauseMidTask(worker) {
    for (;;) {
      await until(async () => (await this.leases()).length > 0);
      worker.kill('SIGSTOP');
      // What it sent just before may still be on its way.
      await new Promise((resolve) => setTimeout(resolve, 50));
      const [lease] = await this.leases();
      if (lease) return lease;
      worker.kill('SIGCONT');
    }
  }
}

/** How many tasks a worker has done for the runs that have ended. */
export async function tasksDoneBy(worker) {
  await worker.says(/did \d+ task/);
  return [...worker.said.matchAll(/did (\d+) task/g)].reduce((sum, [, count]) => sum + Number(count), 0);
}
