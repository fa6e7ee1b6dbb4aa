// A task or an answer on its way through Redis. BullMQ stores JSON, which has neither Infinity nor typed
// arrays, so a small value goes as V8's bytes in base64. A large one goes as the name of a parcel.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { isId, newId } from './messages.js';
import { readParcel, writeParcel } from './parcel.js';

const MAX_INLINE_BYTES = 2 ** 15;

function parcelIn(folder: string, envelope: string): string | undefined {
  const id = envelope.slice(1);
  return envelope.startsWith('@') && isId(id) ? join(folder, `${id}.parcel`) : undefined;
}

export async function seal(folder: string, value: unknown): Promise<string> {
  const bytes = serialize(value);
  if (bytes.length <= MAX_INLINE_BYTES) return bytes.toString('base64');
  const envelope = `@${newId()}`;
  await writeParcel(parcelIn(folder, envelope)!, value);
  return envelope;
}

export async function unseal<T>(folder: string, envelope: string): Promise<T> {
  const parcel = parcelIn(folder, envelope);
  return parcel ? readParcel<T>(parcel) : (deserialize(Buffer.from(envelope, 'base64')) as T);
}

/** A parcel that cannot be deleted now goes with the offer's folder. */
export async function discard(folder: string, envelope: string): Promise<void> {
  const parcel = parcelIn(folder, envelope);
  if (parcel) await rm(parcel).catch(() => {});
}
