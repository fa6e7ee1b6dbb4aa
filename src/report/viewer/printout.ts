// Paper does not scroll, so it gets the alignment as a figure in blocks.
import type { Block, Figure, Strip } from '../../formats/figure/figure.js';
import { element } from '../dom.js';
import type { Area, Content } from './content.js';

/** Some hundred pages. A browser takes too long over more. */
const MAX_PRINTED_CELLS = 500_000;
const LEAST_COLUMNS = 60;
/** A page may break after so many rows, but not within a block that takes under half of it. */
const [ROWS_KEPT_TOGETHER, SHORT_BLOCK_ROWS] = [5, 25];

/** Of a large alignment, the part that starts at the corner of the `view`, with a note that says so. */
export function printout(content: Content, view: Area): HTMLElement[] {
  const area = printedArea(content, view);
  const figure = content.figure(area);
  const isWhole = area.rowCount === content.rows.length && area.columnCount === content.width;
  return [
    ...(isWhole ? [] : [element('p', { className: 'warning' }, omission(content, area))]),
    ...Array.from(figure.blocks(), (block) => tableOf(figure, block)),
    element('div', { innerHTML: figure.stack([figure.legend()]) }),
  ];
}

function printedArea({ rows, width }: Content, view: Area): Area {
  const columnCount = Math.min(width, Math.max(LEAST_COLUMNS, Math.floor(MAX_PRINTED_CELLS / rows.length)));
  const rowCount = Math.min(rows.length, Math.floor(MAX_PRINTED_CELLS / columnCount));
  const [top, left] = [Math.min(view.top, rows.length - rowCount), Math.min(view.left, width - columnCount)];
  return { top, left, rowCount, columnCount };
}

function omission({ rows, width }: Content, { top, left, rowCount, columnCount }: Area): string {
  const part = (what: string, start: number, count: number, all: number): string =>
    count === all ? `all ${all} ${what}` : `only ${what} ${start + 1} to ${start + count} of ${all}`;
  return (
    `This alignment is too large to print whole. Printed are ${part('columns', left, columnCount, width)}, ` +
    `and ${part('rows', top, rowCount, rows.length)}. Scroll to another part to print that, or download the figure.`
  );
}

/** A browser repeats a table's head, here the ruler, on each page. */
function tableOf(figure: Figure, { ruler, rows, tracks }: Block): HTMLElement {
  const line = (strips: Strip[]): HTMLElement =>
    element('tr', {}, element('td', { innerHTML: figure.stack(strips) }));
  const size = rows.length <= SHORT_BLOCK_ROWS ? rows.length : ROWS_KEPT_TOGETHER;
  const groups = Array.from({ length: Math.ceil(rows.length / size) }, (_, n) =>
    rows.slice(n * size, (n + 1) * size),
  );
  groups.at(-1).push(tracks);
  return element('table', {}, element('thead', {}, line([ruler])), element('tbody', {}, ...groups.map(line)));
}
