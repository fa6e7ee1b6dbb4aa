export { InputError } from './errors.js';
export type { OutputFormat } from './formats/names.js';
export { parseAlignment, parseSequences, readAlignment, readSequences } from './formats/read.js';
export type { ReadAlignmentOptions, ReadOptions } from './formats/read.js';
export { formatAlignment, type FormatOptions } from './formats/write.js';
export { align } from './msa/align.js';
export type { AlignOptions, AlignProgress, AlignResult, ScoringOptions } from './msa/options.js';
export { score, type ScoreOptions, type ScoreResult } from './msa/score.js';
export type { Sequence, SequenceType } from './sequence.js';
