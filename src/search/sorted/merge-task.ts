import type { TaskRunner } from '../execution/runner.js';
import { type Report, RunBuffers } from './buffers.js';
import type { Slice } from './intervals.js';
import type { RunFormat } from './run.js';

export interface MergeTask {
  slice: Slice;
  format: RunFormat;
}

/** Stores a slice as one run, with the copies of each state folded together. */
export function mergeRuns({ slice, format }: MergeTask, runner: TaskRunner): Report {
  const buffers = RunBuffers.of(runner, format);
  return buffers.finish({ expanded: 0, generated: 0 }, buffers.keep([0, 0], buffers.merger.merge(slice)));
}
