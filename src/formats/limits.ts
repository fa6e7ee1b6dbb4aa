export const MAX_FILE_MIB = 32;
export const MAX_FILE_BYTES = MAX_FILE_MIB * 2 ** 20;
export const MAX_SEQUENCES = 50_000;
/** Of one sequence, gaps included. */
export const MAX_LENGTH = 1_000_000;
