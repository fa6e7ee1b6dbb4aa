// The entry point of a worker's thread that aligns whole families.
import { align } from '../../msa/align.js';
import type { AlignOptions } from '../../msa/options.js';
import { serveTasks, type TaskContext } from '../../runtime/thread-pool.js';
import type { Sequence } from '../../sequence.js';

interface FamilyOrder {
  sequences: Sequence[];
  options: AlignOptions;
}

const TASKS = {
  align: ({ sequences, options }: FamilyOrder, { signal }: TaskContext) =>
    align(sequences, { ...options, signal }),
};

export type FamilyTasks = typeof TASKS;

serveTasks(TASKS);
