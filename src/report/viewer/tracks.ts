import { ALERT_COLOUR, confidenceTrack, conservationTrack, type Track } from '../../formats/figure/tracks.js';
import type { Margin } from '../../msa/certificate/findings.js';
import type { Differences } from '../comparison.js';
import { isTie } from '../summary.js';

/** Each array has a value for each column. */
export interface ColumnData {
  /** From 0 to 1, or a note on why there is none. */
  confidence?: readonly number[] | string;
  columnScores?: readonly number[];
  /** The scores are those of whole codons. */
  inCodons?: boolean;
  margins?: readonly Margin[];
  /** Whether the download leaves the column out. */
  isMasked?: readonly boolean[];
  differences?: Differences;
}

/** A track without values has a note on why. */
export type ViewerTrack = Track & { note?: string };

export function tracksOf(data: ColumnData, conservation: readonly number[]): ViewerTrack[] {
  const { differences, confidence, columnScores, inCodons, isMasked, margins } = data;
  const tracks = [
    differences &&
      markTrack(
        'differs',
        'the other alignment lacks the column, since the framed letters moved',
        differences.differs,
      ),
    isMasked && markTrack('masked', 'the downloaded alignment leaves the column out', isMasked),
    typeof confidence === 'string'
      ? { ...confidenceTrack([]), note: confidence, describe: () => '' }
      : confidence && confidenceTrack(confidence),
    margins && marginTrack(margins),
    conservationTrack(conservation),
    columnScores && scoreTrack(columnScores, inCodons ? 'codon' : 'column'),
  ];
  return tracks.filter((track) => track !== undefined);
}

function markTrack(title: string, meaning: string, marks: readonly boolean[]): Track {
  const describe = (column: number): string => (marks[column] ? title : '');
  return { title, meaning, colour: ALERT_COLOUR, values: marks.map(Number), range: [0, 1], describe };
}

const rangeOf = (values: readonly number[]): Track['range'] => [
  values.reduce((a, b) => Math.min(a, b), 0),
  values.reduce((a, b) => Math.max(a, b), 1),
];

const scoreTrack = (values: readonly number[], unit: string): Track => ({
  title: 'score',
  meaning: `what the ${unit} adds to the score`,
  colour: '#55708f',
  values,
  range: rangeOf(values),
  describe: (column) => `score ${values[column]}`,
});

function marginTrack(margins: readonly Margin[]): Track {
  // A lone sequence has no other alignment, and so infinite margins.
  const values = margins.map(({ margin }) => (Number.isFinite(margin) ? margin : 0));
  return {
    title: 'margin',
    meaning: 'the score that the best alignment without the column loses; orange marks a tie',
    colour: '#2e8b6b',
    values,
    range: rangeOf(values),
    isMarked: (column) => isTie(margins[column]),
    describe(column) {
      const { margin, exact } = margins[column];
      if (isTie(margins[column])) return 'margin 0 (a tie)';
      return Number.isFinite(margin) ? `margin ${exact ? '' : 'at least '}${margin}` : '';
    },
  };
}
