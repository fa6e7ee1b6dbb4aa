export const MIB = 2 ** 20;

/** What Node and our code occupy before any search. */
export const RUNTIME_BYTES = 64 * MIB;

/** Fewer families or tasks run at once rather than each with less than this. */
export const LEAST_SHARE_BYTES = 256 * MIB;

export function formatMebibytes(bytes: number): string {
  return `${Math.ceil(bytes / MIB)}M`;
}

/** How a refusal ends, after "takes" or "take". */
export const overLimit = (bytes: number, limit: number): string =>
  `about ${formatMebibytes(bytes)}, but the memory limit is ${formatMebibytes(limit)}`;
