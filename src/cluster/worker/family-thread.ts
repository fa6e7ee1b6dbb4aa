// The entry point of a worker's thread that aligns whole families.
import type { AlignOptions } from '../../msa/options.js';
import { alignRecords } from '../../msa/records/align-records.js';
import { serveTasks, type TaskContext } from '../../runtime/thread-pool.js';
import type { Sequence } from '../../sequence.js';

interface FamilyOrder {
  sequences: Sequence[];
  options: AlignOptions;
}

const TASKS = {
  align: ({ sequences, options }: FamilyOrder, { signal }: TaskContext) =>
    alignRecords(sequences, { ...options, signal }),
};

export type FamilyTasks = typeof TASKS;

serveTasks(TASKS);
