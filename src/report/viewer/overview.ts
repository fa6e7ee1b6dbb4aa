import { GAP } from '../../sequence.js';
import { box, element, picture } from '../dom.js';
import type { Area, Cell, Content } from './content.js';
import { paintCells } from './paint.js';

const MAX_WIDTH = 1200;
const MAX_HEIGHT = 44;
const UNCOLOURED_LETTER = '#d4d8de';

/** The whole alignment in small, with a lens on the part in view. Pressing or dragging moves the view. */
export class Overview {
  private readonly canvas = element('canvas');
  private readonly lens = box('lens');
  readonly element = box('overview', this.canvas, this.lens);

  constructor(
    private readonly content: Content,
    centreOn: (cell: Cell) => void,
  ) {
    const follow = ({ clientX, clientY }: PointerEvent): void => {
      const { left, top, width, height } = this.canvas.getBoundingClientRect();
      centreOn({
        row: ((clientY - top) / height) * content.rows.length,
        column: ((clientX - left) / width) * content.width,
      });
    };
    this.element.title = 'The whole alignment. Drag to move the view.';
    this.element.onpointerdown = (event) => {
      this.element.setPointerCapture(event.pointerId);
      follow(event);
    };
    this.element.onpointermove = (event) => {
      if (this.element.hasPointerCapture(event.pointerId)) follow(event);
    };
  }

  mark(columns: readonly boolean[]): void {
    const marks = columns.map((isMarked, x) => (isMarked ? `M${x} 0h1v1h-1z` : '')).join('');
    this.canvas.after(picture([0, 0, columns.length, 1], { marks }));
  }

  draw(): void {
    const { content } = this;
    const [width, height] = [Math.min(content.width, MAX_WIDTH), Math.min(content.rows.length, MAX_HEIGHT)];
    paintCells(this.canvas, width, height, (x, y) => {
      const row = Math.floor(((y + 0.5) / height) * content.rows.length);
      const column = Math.floor(((x + 0.5) / width) * content.width);
      if (content.rows[row].letters[column] === GAP) return undefined;
      return content.colourAt(row, column) ?? UNCOLOURED_LETTER;
    });
  }

  moveLens({ top, left, rowCount, columnCount }: Area): void {
    const across = (columns: number): string => `${(100 * columns) / this.content.width}%`;
    const down = (rows: number): string => `${(100 * rows) / this.content.rows.length}%`;
    Object.assign(this.lens.style, {
      left: `min(${across(left)}, 100% - 6px)`,
      top: `min(${down(top)}, 100% - 6px)`,
      width: across(columnCount),
      height: down(rowCount),
    });
  }
}
