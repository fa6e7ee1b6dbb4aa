// The run's side of a batch. Workers see only parcels in the shared directory, never the user's files.
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { AlignOptions, AlignResult } from '../msa/options.js';
import { loadMatrix, type Matrix } from '../msa/scoring/matrix.js';
import type { Sequence } from '../sequence.js';
import type { Cluster } from './cluster.js';
import { MATRIX_FOLDER, newId, parcelPath } from './messages.js';
import type { Offer } from './offer.js';
import { readParcel, writeParcel } from './parcel.js';

export function offerFamilies(cluster: Cluster, options: AlignOptions): Promise<Offer> {
  const matrix = options.matrix === undefined ? undefined : loadMatrix(options.matrix);
  return cluster.offer(
    { kind: 'families', options: { ...options, matrix: matrix?.name } },
    async (folder) => {
      if (!matrix) return;
      await mkdir(join(folder, MATRIX_FOLDER));
      await writeFile(join(folder, MATRIX_FOLDER, matrix.name), inNcbiLayout(matrix));
    },
  );
}

export async function alignOnWorker(offer: Offer, sequences: readonly Sequence[]): Promise<AlignResult> {
  const id = newId();
  const input = parcelPath(offer.folder, id);
  await writeParcel(input, sequences);
  const output = parcelPath(offer.folder, await offer.run(id));
  const result = await readParcel<AlignResult>(output);
  await Promise.all([input, output].map((path) => rm(path, { force: true })));
  return result;
}

function inNcbiLayout({ letters, scores }: Matrix): string {
  const rows = scores.map((row, index) => [letters[index], ...row]);
  return [[...letters], ...rows].map((row) => `${row.join(' ')}\n`).join('');
}
