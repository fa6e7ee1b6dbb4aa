import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseModel, type Model, type Models } from '#exalign/msa/model/model';
import type { SequenceType } from '#exalign/sequence';

/** With a fold, the file of the model that was trained without it. */
export const modelFile = (folder: string, type: SequenceType, size: keyof Models, fold?: number): string =>
  join(folder, `${type}-${size}${fold === undefined ? '' : `-without-${fold}`}.bin`);

export function heldOutModels(folder: string, type: SequenceType, fold: number): Models {
  const load = (size: keyof Models): Model => parseModel(readFileSync(modelFile(folder, type, size, fold)));
  return { quick: load('quick'), deep: load('deep') };
}
