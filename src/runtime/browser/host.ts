// What `#host` is in a browser. node/host.ts exports the same names.
import { InputError } from '../../errors.js';
import { MIB } from '../memory.js';
import type { Port, Thread } from '../thread.js';

export { gunzip } from './gunzip.js';

export async function gzip(bytes: Uint8Array<ArrayBuffer>): Promise<Uint8Array> {
  const packed = new Blob([bytes]).stream().pipeThrough(new CompressionStream('gzip'));
  return new Uint8Array(await new Response(packed).arrayBuffer());
}

/** Browsers do not tell how much memory is free. */
export const defaultMemoryBytes = (): number => 2048 * MIB;

export const maxScratchBytes = (): number => Infinity;

/** Threads share memory, which needs an isolated page, and wait, which the page's own thread may not. */
export const usableThreads = (wanted: number): number =>
  globalThis.crossOriginIsolated && !globalThis.document ? wanted : 1;

export const defaultThreads = (): number => usableThreads(globalThis.navigator?.hardwareConcurrency ?? 1);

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

export const decodeAscii = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

function portOf(end: Pick<Worker, 'postMessage' | 'addEventListener'>): Port {
  return {
    post: (message) => end.postMessage(message),
    onMessage: (listener) => end.addEventListener('message', ({ data }) => listener(data as never)),
  };
}

const scriptUrls = new Map<string, string>();

function urlOf(script: string): string {
  if (!scriptUrls.has(script)) {
    scriptUrls.set(script, URL.createObjectURL(new Blob([script], { type: 'text/javascript' })));
  }
  return scriptUrls.get(script)!;
}

export function startThread(script: string): Thread {
  const worker = new Worker(urlOf(script));
  return {
    ...portOf(worker),
    onDeath: (listener) => worker.addEventListener('error', ({ message }) => listener(message)),
    terminate: () => Promise.resolve(worker.terminate()),
  };
}

export const portToParent = (): Port => portOf(globalThis as unknown as Worker);
