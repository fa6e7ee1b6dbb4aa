// What `#host` is in a browser. node/host.ts exports the same names.
import { InputError } from '../../errors.js';
import { MIB } from '../memory.js';
import type { Port, Thread, ThreadEntry } from '../thread.js';

/** Browsers do not tell how much memory is free. */
export const defaultMemoryBytes = (): number => 2048 * MIB;

/** Threads share memory, which a page may do only when it is isolated. */
export const defaultThreads = (): number =>
  globalThis.crossOriginIsolated ? navigator.hardwareConcurrency : 1;

/** A message, since timers are slowed down when they nest and in hidden tabs. */
export function nextTurn(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

// A page has no say in when memory is freed.
export function release(): void {}
export function collectGarbage(): void {}
export const garbageLimiter = (): (() => void) => collectGarbage;

/** There are no files. */
export const readSmallFile = (): undefined => undefined;

export function readPieces(path: string): never {
  throw new InputError(`cannot read ${path}: a browser has no paths; parse the file's content instead`);
}

export function gunzip(): never {
  throw new InputError('a browser cannot parse gzip at once; unpack it first, as with DecompressionStream');
}

export function createXmlParser(): never {
  throw new InputError('XML is not read in a browser; convert it to FASTA');
}

export const decodeBase64 = (text: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(text), (character) => character.charCodeAt(0));

function portOf(end: Pick<Worker, 'postMessage' | 'addEventListener'>): Port {
  return {
    post: (message) => end.postMessage(message),
    onMessage: (listener) => end.addEventListener('message', ({ data }) => listener(data as never)),
  };
}

export function startThread(entry: ThreadEntry): Thread {
  const worker =
    typeof entry === 'string'
      ? new Worker(URL.createObjectURL(new Blob([entry], { type: 'text/javascript' })))
      : new Worker(entry, { type: 'module' });
  return {
    ...portOf(worker),
    onDeath: (listener) => worker.addEventListener('error', ({ message }) => listener(message)),
    terminate: () => Promise.resolve(worker.terminate()),
  };
}

export const portToParent = (): Port => portOf(globalThis as unknown as Worker);
