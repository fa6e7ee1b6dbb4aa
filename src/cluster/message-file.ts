// A message file carries one cloneable value through the shared directory, shared memory included.
// Layout: magic, format, length and CRC-32 of the label; the label; then each shared buffer's bytes.
import { constants, type FileHandle, open, rename, rm, writeFile } from 'node:fs/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { deserialize, serialize } from 'node:v8';
import { crc32 } from 'node:zlib';
import { causeOf } from '../runtime/node/file-errors.js';
import { newId } from './messages.js';
import { allocate, type BufferShape, bufferOf, detachShared, reattachShared } from './shared-buffers.js';

const MAGIC = 'EXPARCEL';
const FORMAT = 1;
const HEADER = { format: 8, labelBytes: 12, labelChecksum: 16, bytes: 20 };
/** Small enough that a checksum never holds up the event loop, and with it the leases. */
const CHUNK_BYTES = 2 ** 23;

interface Label {
  value: unknown;
  buffers: (BufferShape & { checksum: number })[];
}

function* chunksOf(buffer: SharedArrayBuffer, bytes = buffer.byteLength): Generator<Uint8Array> {
  for (let start = 0; start < bytes; start += CHUNK_BYTES) {
    yield new Uint8Array(buffer, start, Math.min(CHUNK_BYTES, bytes - start));
  }
}

/** The file appears whole or not at all. */
export async function writeMessageFile(path: string, content: unknown): Promise<void> {
  const { value, buffers } = detachShared(content);
  const label: Label = { value, buffers: [] };
  for (const { shape, buffer } of buffers) {
    let checksum = 0;
    for (const chunk of chunksOf(buffer, shape.bytes)) {
      checksum = crc32(chunk, checksum);
      await nextTurn();
    }
    label.buffers.push({ ...shape, checksum });
  }
  const labelBytes = serialize(label);
  const header = Buffer.alloc(HEADER.bytes);
  header.write(MAGIC);
  header.writeUInt32LE(FORMAT, HEADER.format);
  header.writeUInt32LE(labelBytes.length, HEADER.labelBytes);
  header.writeUInt32LE(crc32(labelBytes), HEADER.labelChecksum);

  const draft = `${path}.${newId()}.tmp`;
  try {
    await writeFile(draft, [
      header,
      labelBytes,
      ...buffers.flatMap(({ buffer, shape }) => [...chunksOf(buffer, shape.bytes)]),
    ]);
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw new Error(`cannot write ${path}: ${causeOf(error)}`, { cause: error });
  }
}

export async function readMessageFile<T>(path: string): Promise<T> {
  let file: FileHandle | undefined;
  try {
    file = await open(path, constants.O_RDONLY | constants.O_NOFOLLOW);
    const { value, buffers } = await readLabel(file);
    const holders = buffers.map(allocate);
    for (const [index, holder] of holders.entries()) {
      let checksum = 0;
      for (const chunk of chunksOf(bufferOf(holder))) checksum = crc32(await fill(file, chunk), checksum);
      if (checksum !== buffers[index].checksum) throw new Error('it is damaged');
    }
    return reattachShared(value, holders) as T;
  } catch (error) {
    throw new Error(`cannot read ${path}: ${causeOf(error)}`, { cause: error });
  } finally {
    await file?.close();
  }
}

async function readLabel(file: FileHandle): Promise<Label> {
  const header = await fill(file, Buffer.alloc(HEADER.bytes));
  if (header.toString('latin1', 0, MAGIC.length) !== MAGIC) throw new Error('exalign did not write it');
  const format = header.readUInt32LE(HEADER.format);
  if (format !== FORMAT) throw new Error(`it has format ${format}, and this version reads format ${FORMAT}`);
  const length = header.readUInt32LE(HEADER.labelBytes);
  if (length > (await file.stat()).size) throw new Error('it is cut short');
  const bytes = await fill(file, Buffer.alloc(length));
  if (crc32(bytes) !== header.readUInt32LE(HEADER.labelChecksum)) throw new Error('it is damaged');
  return deserialize(bytes) as Label;
}

async function fill<T extends Uint8Array>(file: FileHandle, bytes: T): Promise<T> {
  for (let filled = 0; filled < bytes.length;) {
    const { bytesRead } = await file.read(bytes, filled, Math.min(CHUNK_BYTES, bytes.length - filled), null);
    if (bytesRead === 0) throw new Error('it is cut short');
    filled += bytesRead;
  }
  return bytes;
}
