// A task or an answer on its way through Redis. BullMQ stores JSON, which has neither Infinity nor typed
// arrays, so a small value goes as V8's bytes in base64. A large one goes as the name of a message file.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { isId, newId } from './messages.js';
import { readMessageFile, writeMessageFile } from './message-file.js';

const MAX_INLINE_BYTES = 2 ** 15;

function fileOf(folder: string, payload: string): string | undefined {
  const id = payload.slice(1);
  return payload.startsWith('@') && isId(id) ? join(folder, `${id}.parcel`) : undefined;
}

export async function encodePayload(folder: string, value: unknown): Promise<string> {
  const bytes = serialize(value);
  if (bytes.length <= MAX_INLINE_BYTES) return bytes.toString('base64');
  const payload = `@${newId()}`;
  await writeMessageFile(fileOf(folder, payload)!, value);
  return payload;
}

export async function decodePayload<T>(folder: string, payload: string): Promise<T> {
  const file = fileOf(folder, payload);
  return file ? readMessageFile<T>(file) : (deserialize(Buffer.from(payload, 'base64')) as T);
}

/** A message file that cannot be deleted now goes with the workload's folder. */
export async function discardPayload(folder: string, payload: string): Promise<void> {
  const file = fileOf(folder, payload);
  if (file) await rm(file).catch(() => {});
}
