// Towards the end of a batch some of its threads have no family left. Those that still have one may borrow their cores.

/** A count that threads share. */
export type IdleCores = Int32Array;

export const createIdleCores = (): IdleCores => new Int32Array(new SharedArrayBuffer(4));

let lender: IdleCores | undefined;

/** From now on, this thread may borrow from `cores`. */
export function borrowFrom(cores: IdleCores | undefined): void {
  lender = cores;
}

export function offerCores(count: number, cores = lender): void {
  if (cores) Atomics.add(cores, 0, count);
}

/** Takes all that are idle. The caller offers them again when it is done. */
export function borrowCores(): number {
  return lender ? Atomics.exchange(lender, 0, 0) : 0;
}
