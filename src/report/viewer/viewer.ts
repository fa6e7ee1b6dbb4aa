// The alignment viewer of the report and the web page. It is our own because nightingale-msa, the nearest
// library, has no keyboard control, makes an element for every row, and shows names in capitals.
import { headerOf } from '../../sequence.js';
import { box, element } from '../dom.js';
import { Content, type Track, type ViewerData } from './content.js';
import { Overview } from './overview.js';
import { Scroller } from './scroller.js';
import { ROW_PIXELS, Sheet, TRACK_PIXELS } from './sheet.js';

const PRINTED_COLUMNS = 50;
/** A larger alignment prints as it stands on the screen. */
const MAX_PRINTED_CELLS = 500_000;

export class Viewer {
  private readonly content: Content;
  private readonly scroller: Scroller;
  private readonly overview: Overview;
  private readonly root = box('viewer');
  private readonly legend = box('legend');
  private readonly printout = box('printout');
  private readonly lifetime = new AbortController();

  constructor(holder: HTMLElement, data: ViewerData) {
    const content = (this.content = new Content(data));
    const readout = element('p', { className: 'readout', ariaLive: 'polite' });
    readout.append(element('small', {}, 'Point at a letter, or use the arrow keys, to read its figures.'));
    this.overview = new Overview(content, (cell) => this.scroller.centreOn(cell));
    this.scroller = new Scroller(content, {
      onView: (area) => this.overview.moveLens(area),
      onCell: (cell) => (readout.textContent = content.describe(cell)),
    });
    content.showsTree = true;

    const longestName = data.rows.reduce(
      (most, { name }) => Math.max(most, name.length),
      'conservation'.length,
    );
    this.root.style.cssText = `--row: ${ROW_PIXELS}px; --track: ${TRACK_PIXELS}px; --longest-name: ${longestName}`;
    this.root.append(
      box('controls', this.searchControl(), this.schemeControl(), content.tree ? this.treeControl() : ''),
      this.overview.element,
      this.scroller.element,
      this.printout,
      readout,
      this.legend,
      element('small', {}, content.tracks.map(({ title, meaning }) => sentence(title, meaning)).join(' ')),
    );
    holder.append(this.root);
    addEventListener('beforeprint', () => this.layOutForPrint(), this.lifetime);
    addEventListener('afterprint', () => this.printout.replaceChildren(), this.lifetime);
    this.redraw();
    if (data.differs) this.overview.mark(data.differs);
    this.scroller.reveal(content.openingColumn);
  }

  showConfidence(values: Track['values']): void {
    this.content.tracks.find(({ title }) => title === 'confidence')!.values = values;
    this.scroller.redraw();
  }

  remove(): void {
    this.lifetime.abort();
    this.root.remove();
  }

  private redraw(): void {
    const { scheme, showsTree } = this.content;
    this.root.classList.toggle('with-tree', showsTree);
    this.legend.replaceChildren(
      ...scheme.legend.map(({ label, colour }) => {
        const swatch = element('span', {}, label);
        swatch.style.background = colour;
        return swatch;
      }),
    );
    this.overview.draw();
    this.scroller.redraw();
  }

  /** Typing goes to the first row that matches, Enter to the next, and Shift+Enter back. */
  private searchControl(): HTMLElement {
    const { content, scroller } = this;
    const input = element('input', { type: 'search', placeholder: 'Find a name', ariaLabel: 'Find a name' });
    const tally = element('small', { className: 'tally', ariaLive: 'polite' });
    let place = 0;
    const goTo = (wanted: number): void => {
      const found = content.rows.filter((row) => content.found.has(row));
      tally.textContent = input.value.trim() && 'no match';
      if (found.length === 0) return;
      place = (wanted + found.length) % found.length;
      tally.textContent = `${place + 1} of ${found.length}`;
      const row = content.rows.indexOf(found[place]);
      scroller.centreOn({ row });
      scroller.moveCursor({ row });
    };
    input.oninput = () => {
      const query = input.value.trim().toLowerCase();
      const matches = content.rows.filter((row) => headerOf(row).toLowerCase().includes(query));
      content.found = new Set(query ? matches : []);
      scroller.redraw();
      goTo(0);
    };
    input.onkeydown = ({ key, shiftKey }) => {
      if (key === 'Enter') goTo(place + (shiftKey ? -1 : 1));
    };
    return element('span', {}, input, ' ', tally);
  }

  private schemeControl(): HTMLElement {
    const { content } = this;
    const select = element('select', {}, ...content.schemes.map(({ name }) => element('option', {}, name)));
    select.onchange = () => {
      content.scheme = content.schemes[select.selectedIndex];
      this.redraw();
    };
    return element('label', {}, 'Colours ', select);
  }

  private treeControl(): HTMLElement {
    const checkbox = element('input', { type: 'checkbox', checked: true });
    checkbox.onchange = () => {
      this.content.showsTree = checkbox.checked;
      this.redraw();
    };
    return element('label', { title: 'The rows follow the tree while it is shown' }, checkbox, ' Guide tree');
  }

  /** Paper does not scroll, so it gets the alignment in blocks. */
  private layOutForPrint(): void {
    const { rows, width } = this.content;
    this.printout.replaceChildren();
    if (rows.length * width > MAX_PRINTED_CELLS) return;
    for (let left = 0; left < width; left += PRINTED_COLUMNS) {
      const sheet = new Sheet(this.content);
      const columnCount = Math.min(PRINTED_COLUMNS, width - left);
      sheet.draw({ top: 0, left, rowCount: rows.length, columnCount }, this.scroller.cellPixels);
      sheet.element.style.height = `${sheet.heightFor(rows.length)}px`;
      this.printout.append(sheet.element);
    }
  }
}

const sentence = (title: string, meaning: string): string =>
  `${title[0].toUpperCase()}${title.slice(1)}: ${meaning}.`;
