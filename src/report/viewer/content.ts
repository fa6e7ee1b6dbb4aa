import { consensusOf } from '../../formats/figure/consensus.js';
import { Figure, type FigureRow } from '../../formats/figure/figure.js';
import { colourOf, schemesFor, type Scheme } from '../../formats/figure/schemes.js';
import { parseNewick } from '../../formats/newick.js';
import { treeOrder } from '../../msa/records/tree-order.js';
import { distinctNames, GAP, headerOf, type Sequence, type SequenceType } from '../../sequence.js';
import { ShortLabels } from './short-labels.js';
import { tracksOf, type ColumnData, type ViewerTrack } from './tracks.js';
import { TreeLayout } from './tree-layout.js';

export interface ViewerData extends ColumnData {
  rows: readonly Sequence[];
  type: SequenceType;
  /** In Newick, with the rows' names at its leaves. */
  tree?: string;
}

export type LaterData = Pick<ViewerData, 'confidence' | 'isMasked'>;

export interface Row extends Sequence, FigureRow {}

export interface Cell {
  row: number;
  column: number;
}

/** A rectangle of cells. */
export interface Area {
  top: number;
  left: number;
  rowCount: number;
  columnCount: number;
}

/** A large family starts with screens of gaps, whose conservation is below this. */
const NOTABLE_SHARE = 0.1;

/** What a viewer shows, and the reader's choices of how. */
export class Content {
  readonly width: number;
  readonly schemes: Scheme[];
  readonly tree?: TreeLayout;
  readonly shortLabels: ShortLabels;
  tracks: ViewerTrack[];
  scheme: Scheme;
  /** The rows follow the tree's leaves while it is shown. */
  showsTree: boolean;
  /** The rows that the search has found. */
  found = new Set<Row>();
  private readonly givenRows: Row[];
  private readonly rowsOfTree: Row[] = [];
  private readonly conservation: number[];

  constructor(private data: ViewerData) {
    const { rows, type, tree, differences } = data;
    const consensus = consensusOf(rows);
    const labels = distinctNames(rows);
    this.givenRows = rows.map((row, i) => ({ ...row, label: labels[i], marked: differences?.moved[i] }));
    this.shortLabels = new ShortLabels(labels);
    this.conservation = consensus.shares;
    this.width = consensus.shares.length;
    this.tracks = tracksOf(data, this.conservation);
    this.schemes = schemesFor(type, consensus);
    this.scheme = this.schemes[0];
    this.showsTree = tree !== undefined;
    if (tree === undefined) return;
    this.tree = new TreeLayout(parseNewick(tree));
    this.rowsOfTree = treeOrder(labels, tree).map((i) => this.givenRows[i]);
  }

  /** In the order shown. */
  get rows(): readonly Row[] {
    return this.showsTree ? this.rowsOfTree : this.givenRows;
  }

  /** The first that is worth a look. */
  get openingCell(): Cell {
    const firstMoved = this.rows.map(({ marked }) => marked?.[0] ?? Infinity);
    const column = firstMoved.reduce((a, b) => Math.min(a, b));
    if (column < Infinity) return { row: firstMoved.indexOf(column), column };
    return { row: 0, column: this.conservation.findIndex((share) => share >= NOTABLE_SHARE) };
  }

  update(news: LaterData): void {
    this.data = { ...this.data, ...news };
    this.tracks = tracksOf(this.data, this.conservation);
  }

  colourAt(row: number, column: number): string | undefined {
    return colourOf(this.scheme, this.rows[row].letters, column);
  }

  describe({ row, column }: Cell): string {
    const { label, letters } = this.rows[row];
    const position = letters.slice(0, column + 1).replaceAll(GAP, '').length;
    const residue = letters[column] === GAP ? 'gap' : `${letters[column]}${position}`;
    const figures = this.tracks.map((track) => track.describe(column)).filter(Boolean);
    return `${label}: ${residue}. Column ${column + 1}: ${figures.join(', ')}`;
  }

  /** The rows whose headers hold a text: first those that have it as their name, then as a part of it. */
  search(text: string): Row[] {
    const query = text.trim().toLowerCase();
    const rankOf = ({ name, label }: Row): number => {
      const names = [name, label].map((each) => each.toLowerCase());
      if (names.includes(query)) return 0;
      // As the accession in "sp|P69905|HBA_HUMAN".
      if (names[0].split('|').includes(query)) return 1;
      return names[1].includes(query) ? 2 : 3;
    };
    const matches = this.rows.filter((row) => query && headerOf(row).toLowerCase().includes(query));
    return matches.sort((a, b) => rankOf(a) - rankOf(b));
  }

  /** In the order and the colours shown. All of it by default. */
  figure(area?: Area): Figure {
    const { top = 0, left = 0, rowCount = this.rows.length, columnCount = this.width } = area ?? {};
    return new Figure({
      rows: this.rows.slice(top, top + rowCount),
      scheme: this.scheme,
      tracks: this.tracks.filter(({ note }) => note === undefined),
      left,
      right: left + columnCount,
      countsResidues: true,
    });
  }
}
