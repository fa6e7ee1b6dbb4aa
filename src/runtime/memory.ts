export const MIB = 2 ** 20;

/** What Node and our code occupy before any search. */
export const RUNTIME_BYTES = 64 * MIB;

export function formatMebibytes(bytes: number): string {
  return `${Math.ceil(bytes / MIB)}M`;
}
