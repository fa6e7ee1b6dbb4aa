// A stack allocator. Only the coordinating thread allocates; the others work in what it laid out.

/** Throws, in the host. */
declare function outOfMemory(): void;

/** Below this address lie the few things that every thread finds without being told. */
export const FIXED_BYTES: usize = 4096;
const CACHE_LINE: u64 = 64;

const PAGE_BITS: u64 = 16;

let top: usize = FIXED_BYTES;
let limit: u64 = 0;
/** Each thread has its own instance of the module, and so its own copy of this. */
export let thread: i32 = 0;

export function setThread(index: i32): void {
  thread = index;
}

export function setLimit(bytes: f64): void {
  limit = <u64>bytes;
}

export function stackTop(): usize {
  return top;
}

export function releaseTo(address: usize): void {
  top = address;
}

/** The bytes are not cleared. No two allocations share a cache line. */
export function allocate(count: u64, bytesEach: u64): usize {
  const end = (<u64>top + count * bytesEach + CACHE_LINE - 1) & ~(CACHE_LINE - 1);
  if (end > limit) outOfMemory();
  // Growing interrupts every thread, so it doubles. Pages cost nothing until they are touched.
  const pages = <i32>(end >> PAGE_BITS) + 1;
  const mostPages = <i32>(limit >> PAGE_BITS) + 1;
  if (pages > memory.size() && memory.grow(min(2 * pages, mostPages) - memory.size()) < 0) outOfMemory();
  const start = top;
  top = <usize>end;
  return start;
}

export function allocateBytes(bytes: f64): usize {
  return allocate(<u64>bytes, 1);
}

export function create<T>(): T {
  const address = allocate(1, offsetof<T>());
  memory.fill(address, 0, offsetof<T>());
  return changetype<T>(address);
}

/** An array without a header or bounds checks. */
@unmanaged
export class List<T> {
  @inline @operator('[]') get(index: i32): T {
    return load<T>(this.address(index));
  }
  @inline @operator('[]=') set(index: i32, value: T): void {
    store<T>(this.address(index), value);
  }
  @inline address(index: i32): usize {
    return changetype<usize>(this) + <usize>index * sizeof<T>();
  }
  /** The list from `index` on. */
  @inline from(index: i32): List<T> {
    return changetype<List<T>>(this.address(index));
  }
  fill(value: T, from: i32, to: i32): void {
    for (let index = from; index < to; index++) this[index] = value;
  }
}

export function createList<T>(count: u64): List<T> {
  return changetype<List<T>>(allocate(count, sizeof<T>()));
}

/** Unmanaged objects that lie side by side. */
@unmanaged
export class Records<T> {
  @inline @operator('[]') get(index: i32): T {
    return changetype<T>(changetype<usize>(this) + <usize>index * offsetof<T>());
  }
  @inline from(index: i32): Records<T> {
    return changetype<Records<T>>(this[index]);
  }
}
