// The run's side of a batch. A task is a family's sequences, so workers never see the user's files.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { AlignOptions } from '../msa/options.js';
import { loadMatrix, type Matrix } from '../msa/scoring/matrix.js';
import type { Cluster } from './cluster.js';
import { MATRIX_FOLDER } from './messages.js';
import type { Dispatcher } from './dispatcher.js';

export function dispatchFamilies(
  cluster: Cluster,
  options: AlignOptions,
  outputFolder: string,
): Promise<Dispatcher> {
  const matrix = options.matrix === undefined ? undefined : loadMatrix(options.matrix);
  const prepare = async (folder: string): Promise<void> => {
    if (!matrix) return;
    await mkdir(join(folder, MATRIX_FOLDER));
    await writeFile(join(folder, MATRIX_FOLDER, matrix.name), inNcbiLayout(matrix));
  };
  return cluster.dispatch(
    { kind: 'families', options: { ...options, matrix: matrix?.name } },
    { purpose: `batch ${outputFolder}`, prepare },
  );
}

function inNcbiLayout({ letters, scores }: Matrix): string {
  const rows = scores.map((row, index) => [letters[index], ...row]);
  return [[...letters], ...rows].map((row) => `${row.join(' ')}\n`).join('');
}
