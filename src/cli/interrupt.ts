import { readlinkSync } from 'node:fs';
import { readIfPresent } from '../runtime/node/limits.js';
import { EXIT } from './exit.js';

/** npm passes on the Ctrl-C that the terminal has already delivered, so one key press can arrive twice. */
const ECHO_MILLISECONDS = 500;

const REQUESTS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM'];
/** How schedulers say that time is running out. SIGXCPU comes again every second. */
const WARNINGS: readonly NodeJS.Signals[] = ['SIGXCPU', 'SIGUSR1', 'SIGUSR2'];

let underNohup: boolean | undefined;

/** Node forgets at its start that SIGHUP was ignored, so this goes by the traces that nohup leaves. */
export function isUnderNohup(): boolean {
  // A shell sets `_` to the program that it runs.
  return (underNohup ??=
    /(^|\/)nohup$/.test(process.env._ ?? '') || parentIgnoresHangUp() || hasNohupsInput());
}

/** SIGHUP is the lowest bit of the mask. */
function parentIgnoresHangUp(): boolean {
  return /^SigIgn:.*[13579bdf]$/m.test(readIfPresent(`/proc/${process.ppid}/status`));
}

/** In place of a terminal, GNU nohup opens /dev/null for writing only. */
function hasNohupsInput(): boolean {
  const isWriteOnly = /^flags:.*1$/m.test(readIfPresent('/proc/self/fdinfo/0'));
  return isWriteOnly && readlinkSync('/proc/self/fd/0') === '/dev/null';
}

export function honourNohup(): void {
  if (isUnderNohup()) process.on('SIGHUP', () => {});
}

export function stopSignals(): NodeJS.Signals[] {
  return [...REQUESTS, ...WARNINGS, ...(isUnderNohup() ? [] : ['SIGHUP' as const])];
}

/** Aborts on a signal to stop, so that the run can write what it has. A second request ends the process. */
export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  let requestedAt = Infinity;
  const interrupt = (signal: NodeJS.Signals): void => {
    if (REQUESTS.includes(signal)) {
      if (performance.now() - requestedAt > ECHO_MILLISECONDS) process.exit(EXIT.interrupted);
      requestedAt = Math.min(requestedAt, performance.now());
    }
    controller.abort();
  };
  for (const signal of stopSignals()) process.on(signal, interrupt);
  return controller.signal;
}
