// A model's scores change when it is retrained, so a work directory keeps those that its run began with.
import { sha256, type WorkDirectory } from '#disk';
import { InputError } from '../../errors.js';
import { sharedCopy } from '../../runtime/team.js';
import type { SparseScores } from '../scoring/sparse-scores.js';

/** The blob's parts: a JSON header, then the arrays of `SparseScores` in their order, in points. */
const FORMAT_VERSION = 1;
const BLOB = 'scores';

interface Header {
  version: number;
  /** A digest of the words that tell what was scored. */
  input: string;
}

export interface StoredScores {
  scores: SparseScores;
  areFor(input: readonly string[]): boolean;
}

const digestOf = (input: readonly string[]): string => sha256().update(input.join('\n')).digest('hex');

export function saveScores(directory: WorkDirectory, input: readonly string[], scores: SparseScores): void {
  if (directory.has(BLOB)) return;
  const header: Header = { version: FORMAT_VERSION, input: digestOf(input) };
  directory.save(BLOB, [Buffer.from(JSON.stringify(header)), scores.starts, scores.partners, scores.weights]);
}

export function loadScores(directory: Pick<WorkDirectory, 'load' | 'folders'>): StoredScores | undefined {
  const parts = directory.load(BLOB);
  if (!parts) return undefined;
  const { version, input } = JSON.parse(new TextDecoder().decode(parts[0])) as Header;
  if (version !== FORMAT_VERSION) {
    throw new InputError(
      `the scores in ${directory.folders[0]} have format version ${version}, and this release reads version ${FORMAT_VERSION}`,
    );
  }
  const [starts, partners, weights] = parts.slice(1).map(({ buffer }) => buffer);
  return {
    scores: {
      starts: sharedCopy(new Int32Array(starts)),
      partners: sharedCopy(new Int32Array(partners)),
      weights: sharedCopy(new Float32Array(weights)),
    },
    areFor: (other) => digestOf(other) === input,
  };
}
