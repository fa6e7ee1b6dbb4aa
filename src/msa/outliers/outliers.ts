// Names the records that seem not to belong. Nothing is done about them: that is for the user to judge.
import { distinctNames, type Sequence, type SequenceType } from '../../sequence.js';
import { ALPHABETS } from '../records/alphabet.js';
import { listNames } from '../records/messages.js';
import { findRearranged, type Rearrangement } from './rearranged.js';
import { findUnrelated } from './unrelated.js';

type Finding = Rearrangement | { reason: 'unrelated' };

export type Outlier = { name: string } & Finding;

/** A record on the other strand has its own warning. */
const WARNINGS: Record<Exclude<Finding['reason'], 'reversed'>, string> = {
  unrelated: 'seems unrelated to the rest, as a contaminant or another locus would',
  inverted: 'has a long part inverted, which cannot be aligned',
  moved: 'has a long part moved, which cannot be aligned',
  rotated: 'is rotated against the rest',
};

const lettersOf = (records: readonly Sequence[]): string[] => records.map(({ letters }) => letters);

export class Outliers {
  /** By the index of the record. */
  private readonly findings: Map<number, Finding>;

  /** Tells at once of parts that are out of order, which may make the alignment slow. `records` have no gaps. */
  constructor(
    private readonly records: readonly Sequence[],
    type: SequenceType,
    private readonly onWarning?: (message: string) => void,
  ) {
    this.findings = type === 'dna' ? findRearranged(lettersOf(records)) : new Map<number, Finding>();
    this.warnOf('inverted');
    this.warnOf('moved');
    this.warnOf('rotated', '; for circular genomes, add --circular');
  }

  get all(): Outlier[] {
    const names = this.findings.size > 0 ? distinctNames(this.records) : [];
    return [...this.findings]
      .sort(([i], [j]) => i - j)
      .map(([i, finding]) => ({ name: names[i], ...finding }));
  }

  /** `sequences` are the records or their translations, and `rows` their alignment, in the same order. */
  checkRows(rows: readonly Sequence[], sequences: readonly Sequence[], type: SequenceType): void {
    for (const i of findUnrelated(ALPHABETS[type], rows, lettersOf(sequences))) {
      if (!this.findings.has(i)) this.findings.set(i, { reason: 'unrelated' });
    }
    this.warnOf('unrelated');
  }

  private warnOf(reason: keyof typeof WARNINGS, advice = ''): void {
    const some = this.all.filter((outlier) => outlier.reason === reason);
    const range = (outlier: Outlier): string =>
      'first' in outlier ? ` (letters ${outlier.first}-${outlier.last})` : '';
    if (some.length > 0) this.onWarning?.(`${WARNINGS[reason]}: ${listNames(some, range)}${advice}`);
  }
}
