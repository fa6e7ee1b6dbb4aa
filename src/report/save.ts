import { element } from './dom.js';

/** Long enough for a browser that asks where to save. */
const LINK_LIFE_MILLISECONDS = 600_000;

/** Offers a file as a download. */
export function save(name: string, ...parts: BlobPart[]): void {
  const href = URL.createObjectURL(new Blob(parts, { type: 'application/octet-stream' }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), LINK_LIFE_MILLISECONDS);
}

/** A file's name without its extension. */
export const stemOf = (name: string): string => name.replace(/(?<=.)(\.\w+)?(\.gz)?$/i, '');
