import { parseNewick } from '../../formats/newick.js';
import { distinctNames, GAP, type Sequence, type SequenceType } from '../../sequence.js';
import { consensusOf, letterIndex } from '../../formats/figure/consensus.js';
import { schemesFor, type Scheme } from '../../formats/figure/schemes.js';
import { TreeLayout } from './tree-layout.js';

/** The arrays have a value for each column. */
export interface ViewerData {
  rows: readonly Sequence[];
  type: SequenceType;
  /** From 0 to 1. */
  confidence?: Track['values'];
  columnScores?: readonly number[];
  differs?: readonly boolean[];
  /** In Newick, with the rows' names at its leaves. */
  tree?: string;
}

export interface Cell {
  row: number;
  column: number;
}

/** A bar chart under the alignment. */
export interface Track {
  title: string;
  meaning: string;
  /** Or a note on why there are none. */
  values: readonly number[] | string;
  range: readonly [number, number];
  describe: (value: number) => string;
}

/** A large family starts with screens of gaps, whose conservation is below this. */
const NOTABLE_SHARE = 0.1;

/** What a viewer shows, and the reader's choices of how. */
export class Content {
  readonly width: number;
  /** The first that is worth a look. */
  readonly openingColumn: number;
  readonly tracks: Track[];
  readonly schemes: Scheme[];
  readonly tree?: TreeLayout;
  scheme: Scheme;
  /** In the order shown. */
  rows: readonly Sequence[];
  /** The rows that the search has found. */
  found = new Set<Sequence>();

  constructor(private readonly data: ViewerData) {
    const consensus = consensusOf(data.rows);
    this.rows = data.rows;
    this.width = consensus.shares.length;
    this.openingColumn =
      data.differs?.indexOf(true) ?? consensus.shares.findIndex((share) => share >= NOTABLE_SHARE);
    this.tracks = tracksOf(data, consensus.shares);
    this.schemes = schemesFor(data.type, consensus);
    this.scheme = this.schemes[0];
    if (data.tree !== undefined) this.tree = new TreeLayout(parseNewick(data.tree));
  }

  get showsTree(): boolean {
    return this.rows !== this.data.rows;
  }

  /** The rows follow the tree's leaves while it is shown. */
  set showsTree(shows: boolean) {
    const { rows } = this.data;
    const byName = new Map(distinctNames(rows).map((name, i) => [name, rows[i]]));
    this.rows = shows && this.tree ? this.tree.leafNames.map((name) => byName.get(name)!) : rows;
  }

  colourAt(row: number, column: number): string | undefined {
    const letter = letterIndex(this.rows[row].letters.charCodeAt(column));
    const index = this.scheme.classOf(letter, column);
    return index < 0 ? undefined : this.scheme.legend[index].colour;
  }

  describe({ row, column }: Cell): string {
    const { name, letters } = this.rows[row];
    const position = letters.slice(0, column + 1).replaceAll(GAP, '').length;
    const residue = letters[column] === GAP ? 'gap' : `${letters[column]}${position}`;
    const figures = this.tracks
      .map(({ values, describe }) => (typeof values === 'string' ? '' : describe(values[column])))
      .filter(Boolean);
    return `${name}: ${residue}. Column ${column + 1}: ${figures.join(', ')}`;
  }
}

function tracksOf({ confidence, columnScores, differs }: ViewerData, conservation: number[]): Track[] {
  const shares = (title: string, meaning: string, values: Track['values']): Track => ({
    title,
    meaning,
    values,
    range: [0, 1],
    describe: (share) => `${title} ${Math.round(100 * share)}%`,
  });
  const tracks: (Track | undefined)[] = [
    differs && {
      ...shares('differs', 'the other alignment lacks the column', differs.map(Number)),
      describe: (marked) => (marked ? 'differs' : ''),
    },
    confidence === undefined
      ? undefined
      : shares('confidence', 'the chance that two letters of the column are rightly aligned', confidence),
    shares('conservation', "the share of rows with the column's commonest letter", conservation),
    columnScores && {
      title: 'score',
      meaning: 'what the column adds to the score',
      values: columnScores,
      range: [
        columnScores.reduce((a, b) => Math.min(a, b), 0),
        columnScores.reduce((a, b) => Math.max(a, b), 1),
      ],
      describe: (score) => `score ${score}`,
    },
  ];
  return tracks.filter((track) => track !== undefined);
}
