import { barsOf, outlineOf } from '../../formats/figure/tracks.js';
import { headerOf } from '../../sequence.js';
import { box, element, picture } from '../dom.js';
import type { Area, Content } from './content.js';
import { paintCells } from './paint.js';
import type { ViewerTrack } from './tracks.js';

export const ROW_PIXELS = 18;
export const TRACK_PIXELS = 28;
/** At most, in the fonts of viewer.css. */
export const NAME_LETTER_PIXELS = 7.4;
export const NAME_PADDING_PIXELS = 12;
const RULER_STEP = 10;

/**
 * Draws one area of an alignment, with its names, ruler and tracks. The letters are real text, over a canvas
 * of one pixel a cell, so a drawing costs the same however large the alignment is.
 */
export class Sheet {
  readonly element = box('sheet');
  readonly residues = this.pane('residues');
  private readonly ruler = this.pane('ruler');
  private readonly tree = this.pane('tree');
  private readonly names = this.pane('names');
  private readonly titles = this.pane('titles');
  private readonly tracks = this.pane('tracks');
  private readonly colours = element('canvas');
  private readonly letters = box('letters');
  private readonly frames = box('frames');
  private nameRoom = Infinity;

  constructor(private readonly content: Content) {
    this.residues.append(this.colours, this.letters, this.frames);
    this.residues.style.position = 'relative';
  }

  /** With the ruler and the tracks. */
  heightFor(rowCount: number): number {
    return (1 + rowCount) * ROW_PIXELS + this.content.tracks.length * TRACK_PIXELS;
  }

  /** Finds the room for names, and gives the width of a column, which depends on the font and the zoom. */
  measure(): number {
    this.nameRoom = Math.floor((this.names.clientWidth - NAME_PADDING_PIXELS) / NAME_LETTER_PIXELS);
    const probe = element('span', {}, 'M'.repeat(200));
    this.letters.prepend(probe);
    const { width } = probe.getBoundingClientRect();
    probe.remove();
    return width / probe.textContent.length;
  }

  draw(area: Area, cellPixels: number): void {
    const { top, left, rowCount, columnCount } = area;
    const { content } = this;
    const rows = content.rows.slice(top, top + rowCount);
    const [width, height] = [`${columnCount * cellPixels}px`, `${rowCount * ROW_PIXELS}px`];
    this.letters.textContent = rows.map(({ letters }) => letters.slice(left, left + columnCount)).join('\n');
    this.names.replaceChildren(
      ...rows.map((row) =>
        element(
          'div',
          { title: headerOf(row), className: content.found.has(row) ? 'found' : '' },
          content.shortLabels.of(row.label, this.nameRoom),
        ),
      ),
    );
    const moved = rows.map(({ marked = [] }, y) => outlineOf(marked, left, columnCount, y)).join('');
    this.frames.replaceChildren(moved && picture([0, 0, columnCount, rowCount], { moved }));
    paintCells(this.colours, columnCount, rowCount, (x, y) => content.colourAt(top + y, left + x));
    for (const { style } of [this.colours, this.frames]) Object.assign(style, { width, height });
    this.ruler.textContent = rulerText(area);
    this.titles.replaceChildren(
      ...content.tracks.map(({ title, meaning }) => element('div', { title: meaning }, title)),
    );
    this.tracks.replaceChildren(...content.tracks.map((track) => chart(track, area)));
    this.tracks.style.width = width;
    const branches = content.showsTree ? [content.tree!.draw(top, rowCount)] : [];
    for (const { style } of branches) style.height = height;
    this.tree.replaceChildren(...branches);
  }

  /** Hides so many pixels of the first column and row, for scrolling between whole cells. */
  shift(x: number, y: number): void {
    this.residues.style.translate = `${-x}px ${-y}px`;
    for (const { style } of [this.ruler, this.tracks]) style.translate = `${-x}px 0`;
    for (const { style } of [this.tree, this.names]) style.translate = `0 ${-y}px`;
  }

  private pane(name: string): HTMLElement {
    const inside = box(name);
    this.element.appendChild(box('pane', inside)).style.gridArea = name;
    return inside;
  }
}

/** Each number ends over its column. */
function rulerText({ left, columnCount }: Area): string {
  const skipped = left % RULER_STEP;
  let text = '';
  for (let column = left - skipped + RULER_STEP; column <= left + columnCount; column += RULER_STEP) {
    text += `${column}`.padStart(RULER_STEP);
  }
  // Half a number would be another number.
  const cutsNumber = /\d/.test(text[skipped - 1] ?? '');
  return cutsNumber
    ? text.slice(skipped).replace(/^\d+/, (rest) => ' '.repeat(rest.length))
    : text.slice(skipped);
}

function chart(track: ViewerTrack, { left, columnCount }: Area): Element {
  if (track.note !== undefined) return box('note', track.note);
  const drawn = picture([0, 0, columnCount, 1], barsOf(track, left, columnCount));
  drawn.style.fill = track.colour;
  return drawn;
}
