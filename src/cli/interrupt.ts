import { EXIT } from './exit.js';

/** npm passes on the Ctrl-C that the terminal has already delivered, so one key press can arrive twice. */
const ECHO_MILLISECONDS = 500;

/** Aborts on Ctrl-C or SIGTERM, so that the run can write what it has. A second one ends the process. */
export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  let firstAt = Infinity;
  const interrupt = (): void => {
    if (performance.now() - firstAt > ECHO_MILLISECONDS) process.exit(EXIT.interrupted);
    firstAt = Math.min(firstAt, performance.now());
    controller.abort();
  };
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  return controller.signal;
}
