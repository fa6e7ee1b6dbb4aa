/** Of a file that is held whole. One that is streamed has no limit to its size or its sequences. */
export const MAX_FILE_BYTES = 2 ** 30;
export const MAX_SEQUENCES = 1_000_000;
/** Of one sequence, without its gaps. */
export const MAX_LETTERS = 1_000_000;
/** Far more than any alignment that fits in memory while it is made. */
export const MAX_COLUMNS = 30_000_000;
