import { createReadStream, readFileSync, statSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { InputError } from '../errors.js';
import { readAlignment } from '../formats/read.js';
import { MAX_CERTIFICATE_BYTES, NotVerifiedError, verify } from '../msa/certificate/verify.js';
import { formatMebibytes } from '../runtime/memory.js';
import { causeOf } from '../runtime/node/file-errors.js';
import { EXIT, tell } from './exit.js';
import type { CommonFlags } from './options.js';
import { checkOutputs, writeOutput, writeStats } from './output.js';
import { showShare, startProgress } from './progress.js';

async function readCertificate(path: string): Promise<Uint8Array> {
  try {
    const stats = statSync(path);
    // A pipe has no size, so it is read only as far as the limit.
    const read = async (): Promise<Uint8Array> =>
      stats.isFile() ? readFileSync(path) : buffer(createReadStream(path, { end: MAX_CERTIFICATE_BYTES }));
    const bytes = stats.size > MAX_CERTIFICATE_BYTES ? undefined : await read();
    if (bytes && bytes.length <= MAX_CERTIFICATE_BYTES) return bytes;
    throw new Error(`no certificate has more than ${formatMebibytes(MAX_CERTIFICATE_BYTES)}`);
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${causeOf(error)}`);
  }
}

export async function runVerify(input: string, certificate: string, flags: CommonFlags): Promise<void> {
  checkOutputs([flags.stats], [input, certificate]);
  const bytes = await readCertificate(certificate);
  const alignment = await readAlignment(input, { onWarning: (message) => tell(flags, message) });
  const bar = await startProgress(flags);
  try {
    const result = await verify(alignment, bytes, { onShare: showShare(bar) }).finally(() => bar.stop());
    const { scoring, score, matrix = '' } = result;
    if (flags.stats !== '-')
      writeOutput(undefined, `${scoring}: score ${score}, verified optimal\n${matrix}`);
    writeStats(flags, result);
  } catch (error) {
    if (!(error instanceof NotVerifiedError)) throw error;
    tell({}, `exalign: not verified: ${error.message}`);
    process.exitCode = EXIT.unproven;
  }
}
