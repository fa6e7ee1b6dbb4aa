import type { SequenceType } from '../../sequence.js';

/** Penalties are in score units and multiples of 0.5. Each one given overrides the preset's. */
export interface ScoringOptions {
  preset?: string;
  /** The name of a built-in matrix, or the path of a file in NCBI layout. */
  matrix?: string;
  /** Detected from the letters when absent. */
  type?: SequenceType;
  gapOpen?: number;
  gapExtend?: number;
  endGapOpen?: number;
  endGapExtend?: number;
}
