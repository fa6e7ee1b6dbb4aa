// Starts the bundle that scripts/build/command.ts makes. For a small family, compiling it and loading Node's
// own modules would take longer than the alignment.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';

const BUNDLE = `${__dirname}/command.js`;
/** Bytecode from a run during the build. V8 ignores it under other flags. */
const CODE_CACHE = `${__dirname}/command-${process.arch}-${process.versions.v8}.cache`;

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

const script = new Script(readFileSync(BUNDLE, 'utf8'), {
  filename: BUNDLE,
  cachedData: existsSync(CODE_CACHE) ? readFileSync(CODE_CACHE) : undefined,
});
const instantiate = script.runInThisContext() as (...host: unknown[]) => typeof import('./main.js');

export async function main(argv: readonly string[]): Promise<void> {
  // A run left waiting for nothing must not look like a success.
  const fail = (): void => void (process.exitCode = 1);
  process.once('beforeExit', fail);
  await instantiate(requireLazily, importModule, __dirname).main(argv);
  process.off('beforeExit', fail);
}

export const saveCodeCache = (): void => writeFileSync(CODE_CACHE, script.createCachedData());

export const usesCodeCache = script.cachedDataRejected === false;
