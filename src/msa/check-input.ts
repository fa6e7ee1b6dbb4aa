import { InputError } from '../errors.js';
import { algorithmNamed } from '../search/algorithms/registry.js';
import { checkOptions } from '../search/check-options.js';
import { GAP, NOT_IN_A_ROW, type Sequence } from '../sequence.js';
import { namesAScore, type AlignOptions } from './options.js';
import { HEURISTICS } from './proof/heuristic-names.js';

function checkLetters({ name, letters }: Sequence, what: string): void {
  const stray = NOT_IN_A_ROW.exec(letters)?.[0];
  if (stray) throw new InputError(`stray character '${stray}' in "${name}" of the ${what}; a gap is '-'`);
}

export function checkRows(rows: readonly Sequence[], what: string): void {
  if (rows.length === 0) throw new InputError(`the ${what} has no rows`);
  for (const row of rows) {
    checkLetters(row, what);
    if (row.letters.length !== rows[0].letters.length) {
      throw new InputError(`"${row.name}" and "${rows[0].name}" of the ${what} differ in length`);
    }
  }
}

const bare = ({ letters }: Sequence): string => letters.replaceAll(GAP, '').toUpperCase();

function checkIncumbent(incumbent: readonly Sequence[], sequences: readonly Sequence[]): void {
  checkRows(incumbent, 'incumbent');
  if (incumbent.length !== sequences.length) {
    throw new InputError(`the incumbent has ${incumbent.length} rows for ${sequences.length} sequences`);
  }
  const other = sequences.findIndex((sequence, i) => bare(sequence) !== bare(incumbent[i]));
  if (other >= 0)
    throw new InputError(`row ${other + 1} of the incumbent does not spell "${sequences[other].name}"`);
}

export function checkProofOptions(options: AlignOptions): void {
  if (options.proof !== false || !namesAScore(options)) return;
  throw new InputError(
    options.prove
      ? '--no-proof and --prove contradict each other; leave out one of the two'
      : "--no-proof gives the learned model's alignment, so it takes no preset, matrix, gap penalty, " +
          'work directory or other option of a proof; leave out one of the two',
  );
}

/** Refuses at once what a later stage, which a small family may never reach, would refuse. */
export function checkInput(sequences: readonly Sequence[], options: AlignOptions): void {
  const { algorithm, heuristic, incumbent, timeLimitSeconds = Infinity } = options;
  if (sequences.length === 0) throw new InputError('there are no sequences to align');
  for (const sequence of sequences) {
    checkLetters(sequence, 'input');
    if (!/[^-]/.test(sequence.letters)) throw new InputError(`"${sequence.name}" has no letters`);
  }
  checkProofOptions(options);
  if (incumbent) checkIncumbent(incumbent, sequences);
  if (algorithm !== undefined) algorithmNamed(algorithm);
  if (heuristic !== undefined && !HEURISTICS.includes(heuristic)) {
    throw new InputError(`unknown heuristic "${heuristic}": choose from ${HEURISTICS.join(', ')}`);
  }
  if (!(timeLimitSeconds >= 0))
    throw new InputError(`timeLimitSeconds must be a number from 0 up, not ${timeLimitSeconds}`);
  checkOptions({ ...options, algorithm: undefined, onProgress: undefined });
}
