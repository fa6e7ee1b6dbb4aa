import { GAP } from '../../sequence.js';
import { box } from '../dom.js';
import type { Area, Cell, Content, Row } from './content.js';
import { ROW_PIXELS, Sheet } from './sheet.js';

interface Listeners {
  onView(area: Area): void;
  /** Hears of the cell under the pointer, or else the cursor's, whenever that may have changed. */
  onCell(cell: Cell | undefined): void;
}

const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(value, most));

/** The browser's own scrolling over an empty box of the alignment's size, with a sheet held in view. */
export class Scroller {
  readonly element: HTMLElement;
  drawn: Area = { top: 0, left: 0, rowCount: 0, columnCount: 0 };
  private cellPixels = 0;
  private readonly sheet: Sheet;
  private readonly extent: HTMLElement;
  private readonly cursorBox = box('cursor');
  private cursor?: Cell;
  /** Where the pointer rests, unless the cursor has moved since. */
  private pointer?: MouseEvent;
  /** Where another scroller last put this one, which is no news to pass back. */
  private led?: { left: number; top: number };
  /** The room for residues, in pixels. */
  private room = { width: 0, height: 0 };

  constructor(
    private readonly content: Content,
    private readonly listeners: Listeners,
  ) {
    this.sheet = new Sheet(content);
    this.sheet.residues.append(this.cursorBox);
    this.extent = box('extent', this.sheet.element);
    this.element = Object.assign(box('scroller', this.extent), {
      tabIndex: 0,
      role: 'application',
      ariaLabel: `${content.rows.length} rows by ${content.width} columns. The arrow keys move the cursor.`,
      onscroll: () => this.follow(),
      onkeydown: (event: KeyboardEvent) => this.press(event),
      onpointermove: (event: PointerEvent) => this.point(event),
      onpointerleave: () => this.point(undefined),
      onclick: (event: MouseEvent) => this.moveCursor(this.cellAt(event)),
    });
    this.element.addEventListener('wheel', (event) => this.point(event), { passive: true });
    new ResizeObserver(() => this.redraw()).observe(this.element);
  }

  redraw(): void {
    const { element, sheet, content } = this;
    if (element.clientWidth === 0) return;
    this.extent.style.height = `${sheet.heightFor(content.rows.length)}px`;
    this.cellPixels = sheet.measure();
    this.extent.style.width = `calc(var(--labels) + ${Math.ceil(content.width * this.cellPixels)}px)`;
    const { clientWidth, clientHeight } = element;
    Object.assign(sheet.element.style, { width: `${clientWidth}px`, height: `${clientHeight}px` });
    this.room = {
      width: sheet.residues.parentElement!.clientWidth,
      height: clientHeight - sheet.heightFor(0),
    };
    this.follow(true);
  }

  centreOn({ row, column }: Partial<Cell>): void {
    if (row !== undefined) this.element.scrollTop = row * ROW_PIXELS - this.room.height / 2;
    if (column !== undefined) this.element.scrollLeft = column * this.cellPixels - this.room.width / 2;
  }

  /** Centres on a cell, in each direction in which it is out of view. */
  reveal({ row, column }: Cell): void {
    const { element, cellPixels, room } = this;
    const [x, y] = [column * cellPixels - element.scrollLeft, row * ROW_PIXELS - element.scrollTop];
    if (x < 0 || x + cellPixels > room.width) this.centreOn({ column });
    if (y < 0 || y + ROW_PIXELS > room.height) this.centreOn({ row });
    this.follow();
  }

  /** Makes another alignment show what this one does. It has each column so many `shifts` further right. */
  lead(other: Scroller, shifts: readonly number[]): void {
    const { element } = this;
    const pull = (): void => {
      const { scrollLeft: left, scrollTop: top, scrollWidth, clientWidth } = element;
      if (left === this.led?.left && top === this.led.top) return;
      // The column that keeps its place crosses the view as that moves, so both reach their ends together.
      const anchor = Math.round(clamp(left / (scrollWidth - clientWidth || 1), 0, 1) * (shifts.length - 1));
      other.element.scrollTo(left + shifts[anchor] * this.cellPixels, top);
      other.led = { left: other.element.scrollLeft, top: other.element.scrollTop };
      this.led = undefined;
    };
    element.addEventListener('scroll', pull);
    pull();
  }

  /** The cursor stays with its sequence while `reorder` changes the order of the rows. */
  keepCursor(reorder: () => void): void {
    const { cursor, content } = this;
    const sequence = cursor && content.rows[cursor.row];
    reorder();
    if (cursor) this.moveCursor({ ...cursor, row: content.rows.indexOf(sequence!) });
  }

  /** Puts the cursor on a letter of a row: in its present column if that has one, else on the first. */
  visit(sequence: Row): void {
    const { letters } = sequence;
    const present = this.cursor?.column ?? this.drawn.left;
    const column = letters[present] === GAP ? letters.search(/[^-]/) : present;
    const cell = { row: this.content.rows.indexOf(sequence), column };
    this.reveal(cell);
    this.moveCursor(cell);
  }

  /** Also scrolls the cell into view. */
  private moveCursor(cell: Cell): void {
    const { element, cellPixels, room } = this;
    this.cursor = this.within(cell);
    this.pointer = undefined;
    const [x, y] = [this.cursor.column * cellPixels, this.cursor.row * ROW_PIXELS];
    element.scrollLeft = clamp(element.scrollLeft, Math.ceil(x + cellPixels - room.width), Math.ceil(x));
    element.scrollTop = clamp(element.scrollTop, y + ROW_PIXELS - room.height, y);
    this.follow();
  }

  private point(pointer: MouseEvent | undefined): void {
    this.pointer = pointer;
    this.readOut();
  }

  private readOut(): void {
    this.listeners.onCell(this.pointer ? this.cellAt(this.pointer) : this.cursor);
  }

  private follow(isStale = false): void {
    const { content, cellPixels, room, cursor } = this;
    // An elastic scroll goes past the ends.
    const x = clamp(this.element.scrollLeft, 0, content.width * cellPixels);
    const y = clamp(this.element.scrollTop, 0, content.rows.length * ROW_PIXELS);
    const [left, top] = [Math.floor(x / cellPixels), Math.floor(y / ROW_PIXELS)];
    if (isStale || left !== this.drawn.left || top !== this.drawn.top) {
      const columnCount = Math.min(Math.ceil(room.width / cellPixels) + 1, content.width - left);
      const rowCount = Math.min(Math.ceil(room.height / ROW_PIXELS) + 1, content.rows.length - top);
      this.drawn = { top, left, rowCount, columnCount };
      this.sheet.draw(this.drawn, cellPixels);
      this.listeners.onView(this.drawn);
    }
    this.sheet.shift(x - left * cellPixels, y - top * ROW_PIXELS);
    this.readOut();
    this.cursorBox.hidden = !cursor;
    if (!cursor) return;
    Object.assign(this.cursorBox.style, {
      left: `${(cursor.column - left) * cellPixels - 1}px`,
      top: `${(cursor.row - top) * ROW_PIXELS}px`,
      width: `${cellPixels + 2}px`,
      height: `${ROW_PIXELS}px`,
    });
  }

  private press(event: KeyboardEvent): void {
    const { row, column } = this.cursor ?? { row: this.drawn.top, column: this.drawn.left };
    const pageRows = Math.floor(this.room.height / ROW_PIXELS);
    const stride = event.shiftKey ? Math.floor(this.room.width / this.cellPixels) : 1;
    const toCorner = event.ctrlKey || event.metaKey;
    const targets: Record<string, Cell | undefined> = {
      ArrowLeft: { row, column: column - stride },
      ArrowRight: { row, column: column + stride },
      ArrowUp: { row: row - 1, column },
      ArrowDown: { row: row + 1, column },
      PageUp: { row: row - pageRows, column },
      PageDown: { row: row + pageRows, column },
      Home: { row: toCorner ? 0 : row, column: 0 },
      End: { row: toCorner ? Infinity : row, column: Infinity },
    };
    const target = targets[event.key];
    if (!target || event.altKey) return;
    event.preventDefault();
    this.moveCursor(target);
  }

  /** The nearest cell in view. */
  private cellAt({ clientX, clientY }: MouseEvent): Cell {
    const { element, room } = this;
    const { left, top } = this.sheet.residues.parentElement!.getBoundingClientRect();
    return this.within({
      row: Math.floor((element.scrollTop + clamp(clientY - top, 0, room.height - 1)) / ROW_PIXELS),
      column: Math.floor((element.scrollLeft + clamp(clientX - left, 0, room.width - 1)) / this.cellPixels),
    });
  }

  private within({ row, column }: Cell): Cell {
    return {
      row: clamp(row, 0, this.content.rows.length - 1),
      column: clamp(column, 0, this.content.width - 1),
    };
  }
}
