// An alignment drawn for paper, in SVG. Lengths are in points. Styles are attributes, since drawing programs
// read those more surely than a style sheet.
import { GAP } from '../../sequence.js';
import { path, tag, text } from './markup.js';
import { colourOf, type Scheme } from './schemes.js';
import { ALERT_COLOUR, barsOf, outlineOf, type Track } from './tracks.js';

export interface FigureRow {
  label: string;
  letters: string;
  /** The columns of the letters to outline, in ascending order. */
  marked?: readonly number[];
}

export interface Subject {
  rows: readonly FigureRow[];
  scheme: Scheme;
  tracks: readonly Track[];
  /** The columns from `left` up to `right`. */
  left: number;
  right: number;
  /** Each line ends with the number of its last letter in the sequence. */
  countsResidues: boolean;
}

/** A part of the figure, as wide as the whole and drawn from y = 0. */
export interface Strip {
  height: number;
  markup: string;
}

/** Some columns of every row. */
export interface Block {
  ruler: Strip;
  rows: Strip[];
  tracks: Strip;
}

/** 180 mm: two columns of a journal, and within the margins of A4 and of Letter. */
const PAGE_WIDTH = 510;
/** Long names make blocks narrower down to the least, and then the figure wider. */
const [LEAST_COLUMNS, MOST_COLUMNS, RULER_STEP] = [30, 60, 10];
const [CELL, ROW, BASELINE, TRACK, SPACE] = [6, 11, 8.5, 15, 5];
const [LETTER_SIZE, LABEL_SIZE] = [9, 7.5];
const RULER_HEIGHT = 18;
/** Each of these has letters 0.6 of its size wide, so the layout needs no measuring. */
const FONTS = "Menlo, 'DejaVu Sans Mono', 'Liberation Mono', 'Courier New', Courier, monospace";
const ADVANCE = 0.602;
const [INK, MUTED] = ['#000000', '#5d6673'];

/** Beyond the European scripts a character may come from another font, and be twice as wide. */
const widthOf = (label: string): number =>
  ADVANCE * LABEL_SIZE * (label.length + (label.match(/[\u0530-\ud7ff\ue000-\uffff]/g)?.length ?? 0));

const tracksHeight = (tracks: readonly Track[]): number => tracks.length * TRACK + SPACE;

export class Figure {
  readonly width: number;
  readonly columnsPerBlock: number;
  /** Where the letters start. */
  private readonly indent: number;

  constructor(private readonly subject: Subject) {
    const { rows, tracks, left, right, countsResidues } = subject;
    const labels = [...rows.map(({ label }) => label), ...tracks.map(({ title }) => title)];
    this.indent = Math.ceil(labels.reduce((most, label) => Math.max(most, widthOf(label)), 0)) + 2 * SPACE;
    const frame = this.indent + SPACE + (countsResidues ? Math.ceil(widthOf(`${right}`)) + SPACE : 0);
    const fitting = RULER_STEP * Math.floor((PAGE_WIDTH - frame) / CELL / RULER_STEP);
    this.columnsPerBlock = Math.max(LEAST_COLUMNS, Math.min(fitting, MOST_COLUMNS));
    this.width = frame + CELL * Math.max(LEAST_COLUMNS, Math.min(this.columnsPerBlock, right - left));
  }

  *blocks(): Generator<Block> {
    const { rows, left: first, right } = this.subject;
    const countLetters = (letters: string): number => letters.replaceAll(GAP, '').length;
    const positions = rows.map(({ letters }) => countLetters(letters.slice(0, first)));
    for (let left = first; left < right; left += this.columnsPerBlock) {
      const count = Math.min(this.columnsPerBlock, right - left);
      yield {
        ruler: this.ruler(left, count),
        rows: rows.map((row, i) => {
          positions[i] += countLetters(row.letters.slice(left, left + count));
          return this.row(row, left, count, positions[i]);
        }),
        tracks: this.tracks(left, count),
      };
    }
  }

  legend(): Strip {
    let [x, y, markup] = [SPACE, SPACE, ''];
    for (const { label, colour } of this.subject.scheme.legend) {
      const width = widthOf(label) + SPACE;
      if (x + width > this.width) [x, y] = [SPACE, y + ROW + 2];
      markup += tag('rect', { x, y, width, height: ROW, fill: colour });
      markup += text(label, { x: x + SPACE / 2, y: y + BASELINE - 0.5 });
      x += width + 2;
    }
    return { height: y + ROW + SPACE, markup };
  }

  /** A whole SVG file, a line at a time. */
  *lines(): Generator<string> {
    const { rows, tracks, left, right } = this.subject;
    const legend = this.legend();
    const blockCount = Math.ceil((right - left) / this.columnsPerBlock);
    const blockHeight = RULER_HEIGHT + rows.length * ROW + tracksHeight(tracks);
    const blocks = this.blocks();
    function* strips(): Generator<Strip> {
      for (const block of blocks) yield* [block.ruler, ...block.rows, block.tracks];
      yield legend;
    }
    yield '<?xml version="1.0" encoding="UTF-8"?>';
    yield* this.picture(strips(), blockCount * blockHeight + legend.height);
  }

  /** An `svg` element with some strips, one under the other. */
  stack(strips: readonly Strip[]): string {
    const height = strips.reduce((sum, strip) => sum + strip.height, 0);
    return [...this.picture(strips, height)].join('');
  }

  private *picture(strips: Iterable<Strip>, height: number): Generator<string> {
    const { width } = this;
    yield (
      `<svg xmlns="http://www.w3.org/2000/svg" width="${width}pt" height="${height}pt" viewBox="0 0 ${width} ${height}"` +
      ` font-family="${FONTS}" font-size="${LABEL_SIZE}" fill="${INK}" text-rendering="geometricPrecision" xml:space="preserve">`
    );
    yield tag('rect', { width, height, fill: 'white' });
    let y = 0;
    for (const strip of strips) {
      yield tag('g', { transform: `translate(0 ${y})` }, strip.markup);
      y += strip.height;
    }
    yield '</svg>';
  }

  /** Numbers every tenth column, and the first where there is room. */
  private ruler(left: number, count: number): Strip {
    const numbers = Array.from({ length: count }, (_, x) => left + x + 1).filter((number, x) =>
      x > 0
        ? number % RULER_STEP === 0
        : CELL * (RULER_STEP - (number % RULER_STEP)) > widthOf(`${number}00`),
    );
    const xOf = (number: number): number => this.indent + CELL * (number - left - 0.5);
    const ticks = numbers.map((number) => `M${xOf(number)} ${RULER_HEIGHT - 3}v2.5`).join('');
    const labels = numbers.map((number) => text(`${number}`, { x: xOf(number), y: RULER_HEIGHT - 4.5 }));
    const markup =
      tag('g', { fill: MUTED, 'text-anchor': 'middle' }, labels.join('')) +
      path(ticks, { stroke: MUTED, 'stroke-width': 0.5 });
    return { height: RULER_HEIGHT, markup };
  }

  private row({ label, letters, marked = [] }: FigureRow, left: number, count: number, end: number): Strip {
    const { scheme, countsResidues } = this.subject;
    const cellsByColour = new Map<string, string>();
    for (let x = 0; x < count; x++) {
      const colour = colourOf(scheme, letters, left + x);
      if (colour) cellsByColour.set(colour, `${cellsByColour.get(colour) ?? ''}M${x} 0h1v1h-1z`);
    }
    const cells = Array.from(cellsByColour, ([fill, d]) => path(d, { fill })).join('');
    const outline = path(outlineOf(marked, left, count, 0), {
      fill: 'none',
      stroke: INK,
      'stroke-width': 0.12,
    });
    const spacing = CELL - ADVANCE * LETTER_SIZE;
    const markup =
      tag('g', { transform: this.scaled(0, ROW) }, cells + outline) +
      text(label, { x: SPACE, y: BASELINE }) +
      text(letters.slice(left, left + count), {
        x: this.indent + spacing / 2,
        y: BASELINE,
        'font-size': LETTER_SIZE,
        'letter-spacing': spacing,
      }) +
      (countsResidues && end > 0
        ? text(`${end}`, { x: this.indent + CELL * count + SPACE, y: BASELINE, fill: MUTED })
        : '');
    return { height: ROW, markup };
  }

  private tracks(left: number, count: number): Strip {
    const { tracks } = this.subject;
    const charts = tracks.map((track, n) => {
      const { bars, alerts } = barsOf(track, left, count);
      const paths = path(bars, { fill: track.colour }) + path(alerts, { fill: ALERT_COLOUR });
      return (
        text(track.title, { x: SPACE, y: (n + 1) * TRACK - 3, fill: MUTED }) +
        tag('g', { transform: this.scaled(n * TRACK + 3, TRACK - 3) }, paths)
      );
    });
    return { height: tracksHeight(tracks), markup: charts.join('') };
  }

  /** To units in which a column is 1 wide, and a row or a track 1 high. */
  private scaled(top: number, height: number): string {
    return `matrix(${CELL} 0 0 ${height} ${this.indent} ${top})`;
  }
}
