// The library's `verify`. It unpacks the file and puts its scoring into words; src/verify decides.
import { gunzip } from '#host';
import { InputError } from '../../errors.js';
import { assetsIn } from '../../runtime/assets.js';
import { formatMebibytes } from '../../runtime/memory.js';
import type { Sequence } from '../../sequence.js';
import { type Certificate, damaged, readCertificate, Refusal, tooLarge } from '../../verify/certificate.js';
import { check } from '../../verify/check.js';
import { familyOf } from '../../verify/family.js';
import { describePenalties } from '../objectives/presets.js';
import { translateRows } from '../records/codons.js';
import { loadMatrix } from '../scoring/matrix.js';
import { drive, type Watching } from './drive.js';
import { withRefutation } from './refute.js';

export const MAX_CERTIFICATE_BYTES = 2 ** 29;

export type VerifyOptions = Watching;

export interface VerifyResult {
  status: 'optimal';
  score: number;
  /** The certificate's scoring in words, which come from its numbers. */
  scoring: string;
  /** If its matrix is not a built-in one: the entries that the alignment's letters have, in NCBI's layout. */
  matrix?: string;
}

/** A certificate does not show that an alignment is optimal. */
export class NotVerifiedError extends InputError {}

function unpack(packed: Uint8Array): Uint8Array {
  if (packed[0] !== 0x1f || packed[1] !== 0x8b) throw new Refusal('this is not a certificate');
  let bytes;
  try {
    bytes = gunzip(packed, MAX_CERTIFICATE_BYTES);
  } catch (error) {
    throw damaged((error as Error).message);
  }
  if (!bytes) throw tooLarge(`it unpacks to more than ${formatMebibytes(MAX_CERTIFICATE_BYTES)}`);
  return bytes;
}

/** A name in the file could lie, so a matrix is named by its entries. */
function describeMatches({ sequences, scoring }: Certificate): { words: string; matrix?: string } {
  if (scoring.isListed) return { words: "the certificate's own score for each pair of letters" };
  const letters = [...new Set(sequences.flatMap((sequence) => [...new Set(sequence)]))].sort();
  const family = familyOf([], scoring);
  const scores = letters.map((a) =>
    letters.map((b) => family.matchesOf(a.charCodeAt(0))[b.charCodeAt(0)] / scoring.pointsPerScore),
  );
  const name = assetsIn('matrices').findLast((name) => {
    const known = loadMatrix(name);
    const indices = letters.map((letter) => known.letters.indexOf(letter));
    return indices.every((a, row) =>
      indices.every((b, column) => (known.scores[a]?.[b] ?? 0) === scores[row][column]),
    );
  });
  if (name) return { words: name };
  const lines = [['', ...letters], ...scores.map((row, a) => [letters[a], ...row])];
  return {
    words: "the certificate's own matrix",
    matrix: lines.map((line) => `${line.join('\t')}\n`).join(''),
  };
}

function describe(certificate: Certificate): Pick<VerifyResult, 'scoring' | 'matrix'> {
  const { gaps, pointsPerScore, geneticCode } = certificate.scoring;
  const { words, matrix } = describeMatches(certificate);
  const [gapOpen, gapExtend, endGapOpen, endGapExtend] = [
    gaps.open,
    gaps.extend,
    gaps.endOpen,
    gaps.endExtend,
  ].map((points) => points / pointsPerScore);
  const translation = geneticCode > 0 ? `translated by genetic code ${geneticCode}, ` : '';
  const penalties = describePenalties({ gapOpen, gapExtend, endGapOpen, endGapExtend });
  return { scoring: `${translation}${words}, ${penalties}`, ...(matrix && { matrix }) };
}

function translated(alignment: readonly Sequence[], geneticCode: number): readonly Sequence[] {
  if (geneticCode === 0) return alignment;
  if (alignment.some(({ letters }) => letters.length % 3 !== 0))
    throw new Refusal('the certificate is for whole codons, and the alignment is not');
  return translateRows(alignment, geneticCode);
}

/** Resolves only if the alignment is optimal under the certificate's scoring. Otherwise an `InputError` says why not. */
export async function verify(
  alignment: readonly Sequence[],
  certificate: Uint8Array,
  options: VerifyOptions = {},
): Promise<VerifyResult> {
  try {
    const read = readCertificate(unpack(certificate));
    const rows = translated(alignment, read.scoring.geneticCode).map(({ letters }) => letters);
    const score = await drive(withRefutation(check(read, rows), read), options);
    return { status: 'optimal', score, ...describe(read) };
  } catch (error) {
    options.signal?.throwIfAborted();
    throw error instanceof Refusal ? new NotVerifiedError(error.message) : error;
  }
}
