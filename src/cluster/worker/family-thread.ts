// The entry point of a worker's thread that aligns whole families.
import type { AlignOptions } from '../../msa/options.js';
import { alignRecords } from '../../msa/align-records.js';
import { serveTask, type TaskContext } from '../../runtime/node/task-pool.js';
import type { Sequence } from '../../sequence.js';
import type { FamilyAnswer } from '../messages.js';

export interface FamilyOrder {
  sequences: Sequence[];
  options: AlignOptions;
}

async function align({ sequences, options }: FamilyOrder, { signal }: TaskContext): Promise<FamilyAnswer> {
  const warnings: string[] = [];
  const onWarning = (message: string): void => void warnings.push(message);
  return { result: await alignRecords(sequences, { ...options, signal, onWarning }), warnings };
}

export default serveTask(align);
