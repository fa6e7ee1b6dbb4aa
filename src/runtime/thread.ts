// What a host provides for threads, and what all kinds of pool have in common.
import { InputError } from '../errors.js';

export interface Port {
  post(message: unknown): void;
  onMessage(listener: (message: never) => void): void;
}

export interface Thread extends Port {
  onDeath(listener: (cause: string) => void): void;
  terminate(): Promise<unknown>;
}

export class ThreadDied extends Error {}

type Failure = Error & { code?: string };

/** How a task ended. An error goes as plain data, since cloning would drop its name and code. */
export type Reply<Output = unknown> = { output: Output } | { error: Failure };

export async function replyOf<Output>(task: () => Output | Promise<Output>): Promise<Reply<Output>> {
  try {
    return { output: await task() };
  } catch (error) {
    const { name, message, stack, code }: Failure = error instanceof Error ? error : new Error(String(error));
    return { error: { name, message, stack, code } };
  }
}

/** Throws what the task threw. */
export function outputOf<Output>(reply: Reply<Output>): Output {
  if ('output' in reply) return reply.output;
  throw Object.assign(reply.error.name === InputError.name ? new InputError() : new Error(), reply.error);
}

/** Calls the listener at once if the signal has fired already. Returns a function that stops listening. */
export function whenAborted(signal: AbortSignal | undefined, listener: () => void): () => void {
  if (signal?.aborted) listener();
  else signal?.addEventListener('abort', listener);
  return () => signal?.removeEventListener('abort', listener);
}
