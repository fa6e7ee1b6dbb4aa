import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseModels, type Models } from '#exalign/msa/model/model';
import type { SequenceType } from '#exalign/sequence';

/** With a fold, the file of the model that was trained without it. */
export const modelFile = (folder: string, type: SequenceType, size: keyof Models, fold?: number): string =>
  join(folder, `${type}-${size}${fold === undefined ? '' : `-without-${fold}`}.bin`);

export const heldOutModels = (folder: string, type: SequenceType, fold: number): Models =>
  parseModels(type, (size) => readFileSync(modelFile(folder, type, size, fold)));
