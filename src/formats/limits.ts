export const MAX_FILE_BYTES = 2 ** 30;
export const MAX_SEQUENCES = 1_000_000;
/** Of one sequence, gaps included. */
export const MAX_LENGTH = 1_000_000;
