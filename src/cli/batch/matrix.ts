// `batch --concatenate`: one matrix from the alignments as they were written, so that a resumed batch has them all.
import { InputError } from '../../errors.js';
import { readAlignment } from '../../formats/read.js';
import { checkWritable } from '../../formats/write.js';
import { admit, needToConcatenate } from '../../msa/memory.js';
import { concatenate, formatPartitions, type NamedAlignment } from '../../msa/records/concatenate.js';
import { listNames } from '../../msa/records/messages.js';
import { outputFormat } from '../alignment-options.js';
import { tell } from '../exit.js';
import type { CommonFlags } from '../options.js';
import { writeOutput } from '../output.js';
import { writeAlignment } from '../watched-run.js';
import type { FamilyOutcome, FamilyTask } from './task.js';

export interface MatrixFlags extends CommonFlags {
  concatenate?: string;
  partitions?: string;
  memory?: number;
}

/** Returns what `--stats` says of the matrix. One that lacked a family would mislead, so it is all or nothing. */
export async function writeMatrix(
  tasks: readonly FamilyTask[],
  outcomes: ReadonlyMap<string, FamilyOutcome>,
  flags: MatrixFlags,
): Promise<object> {
  const output = flags.concatenate;
  const families: NamedAlignment[] = [];
  const names = new Set<string>();
  let width = 0;
  for (const task of tasks) {
    const { figures, error } = outcomes.get(task.name) ?? {};
    if (!figures || error) {
      tell({}, `exalign: ${output} was not written, since ${task.name} is not aligned`);
      return {};
    }
    if (figures.columns === 0) {
      tell(flags, `${task.name} has no columns left, so the matrix lacks it`);
      continue;
    }
    const alignment = await readAlignment(task.output, { memoryBytes: flags.memory });
    families.push({ name: task.name, type: figures.type, alignment });
    for (const { name } of alignment) names.add(name);
    width += alignment[0].letters.length;
    admit(needToConcatenate({ rows: names.size, width }), { memoryBytes: flags.memory });
  }

  const { alignment, partitions, loneNames } = concatenate(families);
  const types = new Set(partitions.map(({ type }) => type));
  if (types.size > 1 && flags.partitions === undefined)
    throw new InputError('some families are protein and some nucleotide, so their matrix needs --partitions');
  checkWritable(alignment, outputFormat({ output }));
  await writeAlignment({ alignment, type: types.has('protein') ? 'protein' : 'dna' }, { output });
  if (flags.partitions !== undefined) writeOutput(flags.partitions, formatPartitions(partitions));

  const [rows, columns] = [alignment.length, alignment[0].letters.length];
  if (loneNames.length > 0)
    tell(
      flags,
      `in only one family, so perhaps mistyped: ${listNames(loneNames, ({ family }) => ` in ${family}`)}`,
    );
  tell(flags, `${output} has ${rows} rows and ${columns} columns`);
  return { matrix: { rows, columns, loneNames } };
}
