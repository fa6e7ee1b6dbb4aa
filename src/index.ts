export { InputError } from './errors.js';
export type { OutputFormat } from './formats/names.js';
export { formatNewick, parseNewick, type NewickNode } from './formats/newick.js';
export { parseAlignment, parseSequences, readAlignment, readSequences } from './formats/read.js';
export type { ReadAlignmentOptions, ReadOptions } from './formats/read.js';
export { formatAlignment, type FormatOptions } from './formats/write.js';
export type { AlignProgress } from './msa/options.js';
export type { ScoringOptions } from './msa/scoring/options.js';
export { add, type AddOptions, type AddResult } from './msa/extend/add.js';
export { merge, type MergeOptions, type MergeResult } from './msa/extend/merge-alignments.js';
export { alignRecords as align } from './msa/align-records.js';
export type {
  AlignRecordsOptions as AlignOptions,
  AlignRecordsResult as AlignResult,
} from './msa/align-records.js';
export { concatenate, formatPartitions, type Concatenation } from './msa/records/concatenate.js';
export type { Margin } from './msa/certificate/findings.js';
export { verify, type VerifyOptions, type VerifyResult } from './msa/certificate/verify.js';
export { maskBelow } from './msa/records/mask.js';
export { score, type ScoreOptions, type ScoreResult } from './msa/score.js';
export type { Sequence, SequenceType } from './sequence.js';
