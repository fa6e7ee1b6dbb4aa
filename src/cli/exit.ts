import { CommanderError } from 'commander';
import { InputError } from '../errors.js';
import { aboveBar } from './progress.js';
import { writeMessage } from './streams.js';

export const EXIT = { done: 0, failure: 1, badInput: 2, unproven: 3, interrupted: 130 } as const;

/** Messages quote users' text, which must neither break the line nor steer the terminal. */
export function oneLine(text: string): string {
  return text.trim().replace(/\s*\p{Cc}[\s\p{Cc}]*/gu, ' ');
}

export function messageOf(error: unknown): string {
  return oneLine(error instanceof Error ? error.message : String(error));
}

/** Writes one line to standard error, unless the user asked for quiet. */
export function tell(flags: { quiet?: boolean }, line: string): void {
  if (!flags.quiet) aboveBar(() => writeMessage(`${oneLine(line)}\n`));
}

/** An error thrown in another thread keeps its name but loses its class. */
export function isInputError(error: unknown): boolean {
  return error instanceof Error && error.name === InputError.name;
}

/** A queue's URL in the wrong place on the command line gets quoted. */
function withoutPasswords(message: string): string {
  return message.replace(/(rediss?:\/+).*@/gi, '$1***@');
}

/** Prints the cause on one line and returns the exit code. EXALIGN_DEBUG=1 adds the stack. */
export function reportFailure(error: unknown): number {
  if (error instanceof CommanderError) {
    if (error.exitCode === 0) return EXIT.done;
    if (error.code !== 'commander.help')
      tell({}, withoutPasswords(messageOf(error)).replace(/^error:/, 'exalign:'));
    return EXIT.badInput;
  }
  tell({}, `exalign: ${withoutPasswords(messageOf(error))}`);
  if (process.env.EXALIGN_DEBUG) console.error(error);
  return isInputError(error) ? EXIT.badInput : EXIT.failure;
}
