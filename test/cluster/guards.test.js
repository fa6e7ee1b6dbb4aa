import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { parseAddress } from '#exalign/cluster/address';
import { permittedModule, portableModule } from '#exalign/cluster/domains';
import { workloadFolder } from '#exalign/cluster/messages';
import { checkRoomFor, confined } from '#exalign/cluster/worker/guards';
import { TASK_BYTES } from '#exalign/search/context';
import { VERSION } from '#exalign/version';
import { exalign, ROOT, scratch } from '../helpers/cli.js';
import { needCommand } from '../helpers/needs.js';
import { batchOf, ONE_FAMILY } from './batches.js';
import { closedPort, PASSWORD, Rig, until } from './rig.js';

const failure = (status, message) => ({ status, stdout: '', stderr: `exalign: ${message}\n` });

test('a closed port and a silent server are reported without the password', async () => {
  const silent = createServer((socket) => socket.resume().on('error', () => {})).listen(0, '127.0.0.1');
  onTestFinished(() => silent.close());
  await once(silent, 'listening');
  const expectUnreachable = async (args, port, cause) => {
    const queue = ['--queue', `redis://:secret@127.0.0.1:${port}`, '--work-dir', scratch()];
    expect(await exalign([...args, ...queue])).toEqual(
      failure(1, `cannot reach Redis at redis://127.0.0.1:${port}: ${cause}`),
    );
  };
  await Promise.all([
    expectUnreachable(batchOf(ONE_FAMILY).args, await closedPort(), 'connection refused'),
    expectUnreachable(['worker'], silent.address().port, 'it does not answer'),
  ]);
});

test('a wrong and a missing password are told apart', async (context) => {
  const rig = await Rig.open(context);
  const wrong = rig.exalign(batchOf(ONE_FAMILY).args, { env: { EXALIGN_REDIS_PASSWORD: 'wrong' } });
  expect(await wrong.finished).toEqual(failure(1, `Redis at ${rig.url} refused the password`));
  const missing = rig.exalign(['worker'], { env: { EXALIGN_REDIS_PASSWORD: '' } });
  expect(await missing.finished).toEqual(
    failure(1, `Redis at ${rig.url} needs a password: set EXALIGN_REDIS_PASSWORD`),
  );
});

test('rediss:// checks the certificate, and a password in the URL shows nowhere', async (context) => {
  needCommand(context, 'openssl');
  const [key, certificate] = ['key', 'certificate'].map((name) => join(scratch(), name));
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test';
  const names = ['-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync('openssl', [...request.split(' '), ...names, '-keyout', key, '-out', certificate], {
    stdio: 'pipe',
  });
  const tls = ['--tls-cert-file', certificate, '--tls-key-file', key, '--tls-auth-clients', 'no'];
  const rig = await Rig.open(context, (port) => ['--port', '0', '--tls-port', port, ...tls]);
  rig.env = {};
  rig.url = `rediss://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${rig.port}`;
  expect((await rig.exalign(['worker']).finished).stderr).toMatch(/cannot reach .*self.signed certificate/);

  rig.env = { NODE_EXTRA_CA_CERTS: certificate };
  const stats = join(rig.folder, 'stats.json');
  const run = rig.exalign(batchOf(ONE_FAMILY, '--stats', stats).args);
  const worker = await rig.worker();
  expect((await run.finished).status).toBe(0);
  expect(worker.said + run.said + readFileSync(stats, 'utf8')).not.toMatch(/word(:|%3A)42/);
});

test('a run says why workers cannot take part, and waits for one that can', async (context) => {
  const rig = await Rig.open(context);
  const run = rig.exalign(batchOf(ONE_FAMILY).args);
  const elsewhere = await rig.worker([], { workDir: join(rig.folder, 'unmounted') });
  for (const teller of [run, elsewhere])
    await teller.says(/is not under the worker's --work-dir .*unmounted/);
  expect(elsewhere.said).toContain('cannot see the work directory');
  await run.says('waiting for a worker');

  await rig.worker();
  expect((await run.finished).status).toBe(0);
  expect(elsewhere.said).not.toContain('working on');
  expect(readdirSync(rig.folder)).toEqual(['shared']);
});

test('a worker answers a run of release 0.1, under the keys that it reads', async (context) => {
  const rig = await Rig.open(context);
  const id = '0123456789abcdef';
  await rig.redis.set(`exalign:offer:${id}`, JSON.stringify({ version: '0.1.0', dirs: [rig.shared] }));
  await rig.redis.sadd('exalign:offers', id);
  const refusal = `the worker has exalign ${VERSION}, but the run has 0.1.0`;
  await (await rig.worker()).says(refusal);
  const heartbeat = await until(async () => (await rig.redis.hvals(`exalign:replies:${id}`))[0]);
  expect(JSON.parse(heartbeat)).toMatchObject({ refusal, lanes: 1, beat: expect.any(Number) });
});

test('a worker keeps to its directories, and notices one that only has the same name', async () => {
  const id = '0123456789abcdef';
  const root = scratch();
  const [own, lookalike] = [join(root, 'work'), join(root, 'work-2')];
  for (const dir of [join(own, 'run'), lookalike]) mkdirSync(workloadFolder(dir, id), { recursive: true });
  symlinkSync(lookalike, join(own, 'link'));
  const check = (...dirs) =>
    confined(
      dirs.map((dir) => workloadFolder(dir, id)),
      [own],
    );

  expect(await check(join(own, 'run'))).toEqual([workloadFolder(join(own, 'run'), id)]);
  for (const outside of [lookalike, `${own}/../work-2`, join(own, 'link')]) {
    await expect(check(join(own, 'run'), outside)).rejects.toThrow('is not under');
  }
  await expect(check(own)).rejects.toThrow(/cannot see the run's files .* is it shared\?/);
});

test('addresses are read with their defaults, and a bad one is not quoted', () => {
  expect(parseAddress('redis://[::1]/2', { EXALIGN_REDIS_PASSWORD: 'x' })).toMatchObject({
    label: 'redis://[::1]:6379/2',
    options: { host: '::1', port: 6379, db: 2, password: 'x' },
  });
  for (const text of [
    '',
    'localhost:1',
    'http://:secret@localhost',
    'redis://:secret/x@localhost',
    'redis://:secret%@localhost',
  ]) {
    expect(() => parseAddress(text, {})).toThrow(/^(?!.*secret).*queue/);
  }
});

test('mistakes on the command line are named, without the password', async () => {
  const url = `redis://:secret@127.0.0.1:${await closedPort()}`;
  expect(await exalign([...batchOf(ONE_FAMILY).args, '--queue', url])).toEqual(
    failure(2, 'a queue needs a work directory that the workers share: add --work-dir'),
  );
  for (const args of [[`--queu=${url}`], [url]]) {
    const { status, stderr } = await exalign(args);
    expect(status).toBe(2);
    expect(stderr).toContain('***@127.0.0.1');
  }
});

test('every built-in domain travels by name, and no other module of the package does', () => {
  const dist = join(ROOT, 'dist');
  const modules = readdirSync(dist, { recursive: true }).filter((name) => name.endsWith('.js'));
  const domains = modules.filter((name) =>
    /export {[^}]*\bcreateDomain\b/.test(readFileSync(join(dist, name), 'utf8')),
  );
  const urlOf = (name) => pathToFileURL(join(dist, name)).href;
  expect(domains).toContain('msa/lattice/domain.js');
  expect(modules.filter((name) => portableModule(urlOf(name)) === name)).toEqual(domains);
  for (const name of domains) expect(permittedModule(name, [])).toBe(urlOf(name));
  for (const name of ['cli/main.js', 'domains/../../domain.js', 'node:fs']) {
    expect(() => permittedModule(name, [])).toThrow('--domain');
  }
});

test('without --queue, neither BullMQ nor the Redis client is loaded', async () => {
  const probe = "process.on('exit', () => console.log(Object.keys(require.cache).join()));";
  const env = { NODE_OPTIONS: `--require ${join(scratch({ 'probe.cjs': probe }), 'probe.cjs')}` };
  const { args } = batchOf(ONE_FAMILY);
  expect((await exalign(args, { env })).stdout).not.toMatch(/bullmq|ioredis/);
  expect((await exalign([...args, '--queue', 'nonsense'], { env })).stdout).toContain('bullmq');
});

test('a worker declines tables that its memory cannot hold', async () => {
  const setup = join(scratch({ setup: Buffer.alloc(3 * 2 ** 20) }), 'setup');
  const resources = (mebibytes) => ({
    slots: { count: 2 },
    memoryBytes: 2 * TASK_BYTES + mebibytes * 2 ** 20,
  });
  await checkRoomFor(setup, resources(3));
  await expect(checkRoomFor(setup, resources(1))).rejects.toThrow(/take 3M.* 2M more --memory/);
});
