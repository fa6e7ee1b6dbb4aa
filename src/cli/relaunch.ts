// V8 reserves 10 GiB of addresses for each WebAssembly memory, unless Node was started with a flag. So under
// `ulimit -v`, and only then, the command starts itself again with that flag, and stands in for the new process.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { addressLimitBytes } from '../runtime/node/limits.js';
import { NO_GUARD_REGIONS } from '../runtime/wasm.js';
import { isUnderNohup, stopSignals } from './interrupt.js';

const RELAUNCHED = 'EXALIGN_RELAUNCHED';

export function needsRelaunch(): boolean {
  if (addressLimitBytes() === Infinity) return false;
  return ![...process.execArgv, process.env.NODE_OPTIONS].some((flags) => flags?.includes(NO_GUARD_REGIONS));
}

/** Ends as the new process ends. */
export async function relaunch([node, ...args]: readonly string[]): Promise<void> {
  const { spawn } = await import('node:child_process');
  const child = spawn(node, [...process.execArgv, NO_GUARD_REGIONS, ...args], {
    stdio: [...inheritedFiles(args), 'ipc'],
    env: {
      // glibc would reserve 64 MiB for each thread.
      MALLOC_ARENA_MAX: '2',
      ...process.env,
      ...(isUnderNohup() && { _: 'nohup' }),
      [RELAUNCHED]: '1',
    },
  });
  for (const signal of stopSignals()) process.on(signal, () => child.kill(signal));
  const [code, signal] = (await once(child, 'exit')) as [number, NodeJS.Signals | null];
  if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  else process.exitCode = code;
}

/** The standard streams, and the open files that the command line names, as a shell's `<(command)` does. */
function inheritedFiles(args: readonly string[]): (number | 'ignore')[] {
  const named = args.flatMap((arg) => /\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(arg)?.[1] ?? []);
  const files = [0, 1, 2, ...named.map(Number).filter((file) => existsSync(`/proc/self/fd/${file}`))];
  return Array.from({ length: Math.max(...files) + 1 }, (_, file) =>
    files.includes(file) ? file : 'ignore',
  );
}

/** SIGKILL cannot be passed on, so the new process watches its channel to the first. */
export function dieWithLauncher(): void {
  if (!process.env[RELAUNCHED] || !process.channel) return;
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  process.channel.unref();
}
