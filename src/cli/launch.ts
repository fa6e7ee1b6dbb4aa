// Starts the bundle that scripts/build/command.ts makes. For a small family, compiling it and loading Node's
// own modules would take longer than the alignment.
import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';
import type { FamilyTask } from './batch/task.js';
import { mayWriteCodeCache, readCodeCache, writeCodeCache } from './code-cache.js';

const BUNDLE = `${__dirname}/command.js`;

/** These load when one of their exports is first read, however they were imported. */
const SLOW_TO_LOAD = /^(saxes|node:(child_process|crypto|fs\/promises|http|net|os|v8|worker_threads|zlib))$/;

function requireLazily(name: string): unknown {
  if (!SLOW_TO_LOAD.test(name)) return module.require(name);
  let loaded: Record<PropertyKey, unknown> | undefined;
  const lazy: object = new Proxy(
    {},
    { get: (_, key) => (loaded ??= module.require(name) as typeof loaded)![key], getPrototypeOf: () => lazy },
  );
  return lazy;
}

/** Cached code cannot use `import()` itself. */
const importModule = (name: string): Promise<unknown> => import(name);

/** Stands in for `performance`, whose first use loads a dozen of Node's modules. */
const clock = { now: (): number => 1000 * process.uptime() };

type Command = typeof import('./main.js');

const cachedData = readCodeCache();
// The bundle is in ASCII.
const script = new Script(readFileSync(BUNDLE, 'latin1'), { filename: BUNDLE, cachedData });
const instantiate = script.runInThisContext() as (...host: unknown[]) => Command;
const startCommand = (): Command => instantiate(requireLazily, importModule, __dirname, clock);

export const saveCodeCache = (): void => writeCodeCache(script);

export const usesCodeCache = script.cachedDataRejected === false;

export async function main(argv: readonly string[]): Promise<void> {
  // A run left waiting for nothing must not look like a success.
  const fail = (): void => void (process.exitCode = 1);
  process.once('beforeExit', fail);
  const command = startCommand();
  await command.main(argv);
  process.off('beforeExit', fail);
  const isTypical = !process.exitCode && command.hasRunKernels() && !command.hasTunedCompiler();
  if (!cachedData && isTypical && mayWriteCodeCache()) saveCodeCache();
  command.waitForCompiler();
}

let batchThread: ReturnType<Command['loadBatchThread']> | undefined;

/** A thread of `batch` enters here, so that it starts as quickly as the command. */
export default async function alignFamily(task: FamilyTask): Promise<unknown> {
  return (await (batchThread ??= startCommand().loadBatchThread())).default(task);
}
