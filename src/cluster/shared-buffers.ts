// V8 serialises whatever `structuredClone` accepts, except shared memory. That is taken out and put back.
import { types } from 'node:util';
import { maxScratchBytes } from '#host';
import { createMemory } from '../runtime/wasm.js';

const WIDEST_ELEMENT = 8;
const MARK = '\0shared';

export type Holder = SharedArrayBuffer | WebAssembly.Memory;

export interface BufferShape {
  /** Up to the end of the last view, if the value holds only views. */
  bytes: number;
  /** The buffer belongs to a WebAssembly.Memory. */
  isMemory: boolean;
}

/** Stands in the value for a shared buffer, its memory, or a view of it. */
interface Placeholder {
  [MARK]: number;
  /** The name of the object's class. */
  type: string;
  byteOffset?: number;
  length?: number;
}

type ViewClass = new (buffer: SharedArrayBuffer, byteOffset?: number, length?: number) => ArrayBufferView;

export function bufferOf(holder: Holder): SharedArrayBuffer {
  return holder instanceof WebAssembly.Memory ? (holder.buffer as unknown as SharedArrayBuffer) : holder;
}

export function allocate({ bytes, isMemory }: BufferShape): Holder {
  return isMemory
    ? createMemory({ bytes, maxBytes: maxScratchBytes(), shared: true })
    : new SharedArrayBuffer(bytes);
}

/** A copy of `content` without its shared memory, and each buffer that was taken out, once. */
export function detachShared(content: unknown): {
  value: unknown;
  buffers: { buffer: SharedArrayBuffer; shape: BufferShape }[];
} {
  const buffers: { buffer: SharedArrayBuffer; shape: BufferShape }[] = [];
  const value = copyReplacing(content, (item): Placeholder | undefined => {
    const isMemory = item instanceof WebAssembly.Memory;
    const isView = ArrayBuffer.isView(item);
    const buffer = isMemory || isView ? item.buffer : item;
    if (!types.isSharedArrayBuffer(buffer)) return undefined;
    let index = buffers.findIndex((each) => each.buffer === buffer);
    if (index < 0) index = buffers.push({ buffer, shape: { bytes: 0, isMemory } }) - 1;
    const { shape } = buffers[index];
    const end = isView
      ? Math.ceil((item.byteOffset + item.byteLength) / WIDEST_ELEMENT) * WIDEST_ELEMENT
      : Infinity;
    shape.bytes = Math.max(shape.bytes, Math.min(end, buffer.byteLength));
    shape.isMemory ||= isMemory;
    const type = (item as { [Symbol.toStringTag]: string })[Symbol.toStringTag];
    if (!isView) return { [MARK]: index, type };
    const length = types.isTypedArray(item) ? item.length : item.byteLength;
    return { [MARK]: index, type, byteOffset: item.byteOffset, length };
  });
  return { value, buffers };
}

export function reattachShared(value: unknown, holders: readonly Holder[]): unknown {
  return copyReplacing(value, (item) => {
    if (!(MARK in item)) return undefined;
    const { [MARK]: index, type, byteOffset, length } = item as Placeholder;
    if (type === 'WebAssembly.Memory') return holders[index];
    const buffer = bufferOf(holders[index]);
    if (type === 'SharedArrayBuffer') return buffer;
    return new (Reflect.get(globalThis, type) as ViewClass)(buffer, byteOffset, length);
  });
}

/** Copies the arrays, maps, sets and objects of `root`, cycles included, with what `replace` returns. */
function copyReplacing(root: unknown, replace: (item: object) => object | undefined): unknown {
  const copies = new Map<object, object>();
  const remember = <T extends object>(item: object, copy: T): T => {
    copies.set(item, copy);
    return copy;
  };
  const visit = (item: unknown): unknown => {
    if (typeof item !== 'object' || item === null) return item;
    const known = copies.get(item) ?? replace(item);
    if (known) return remember(item, known);
    if (item instanceof Map) {
      const copy = remember(item, new Map());
      for (const [key, entry] of item) copy.set(visit(key), visit(entry));
      return copy;
    }
    if (item instanceof Set) {
      const copy = remember(item, new Set());
      for (const entry of item) copy.add(visit(entry));
      return copy;
    }
    if (!Array.isArray(item) && Object.prototype.toString.call(item) !== '[object Object]') return item;
    const copy = remember(item, Array.isArray(item) ? new Array<unknown>(item.length) : {});
    return Object.assign(copy, Object.fromEntries(Object.entries(item).map(([key, x]) => [key, visit(x)])));
  };
  return visit(root);
}
