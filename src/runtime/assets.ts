// Matrices, models, kernels and thread scripts are embedded in the code, so they need no file system.
import { EMBEDDED } from '#embedded';
import { decodeBase64 } from '#host';

export function assetBytes(name: string): Uint8Array<ArrayBuffer> {
  const asset = EMBEDDED[name];
  return typeof asset === 'string' ? decodeBase64(asset) : asset;
}

export const assetText = (name: string): string => new TextDecoder().decode(assetBytes(name));

/** The names within a folder, in order. */
export function assetsIn(folder: string): string[] {
  return Object.keys(EMBEDDED)
    .filter((name) => name.startsWith(`${folder}/`))
    .map((name) => name.slice(folder.length + 1))
    .sort();
}
