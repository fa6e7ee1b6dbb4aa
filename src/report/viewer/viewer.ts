// The alignment viewer of the report and the web page. It is our own because nightingale-msa, the nearest
// library, has no keyboard control, makes an element for every row, and shows names in capitals.
import { ALERT_COLOUR } from '../../formats/figure/tracks.js';
import { box, element } from '../dom.js';
import { save } from '../save.js';
import { isTie } from '../summary.js';
import { Content, type Cell, type LaterData, type Row, type ViewerData } from './content.js';
import { Overview } from './overview.js';
import { printout } from './printout.js';
import { Scroller } from './scroller.js';
import { NAME_LETTER_PIXELS, NAME_PADDING_PIXELS, ROW_PIXELS, TRACK_PIXELS } from './sheet.js';

export class Viewer {
  readonly controls = box('controls');
  private readonly content: Content;
  private readonly scroller: Scroller;
  private readonly overview: Overview;
  private readonly root = box('viewer');
  private readonly legend = box('legend');
  private readonly meanings = element('small');
  private readonly readout = element('p', { className: 'readout', ariaLive: 'polite' });
  private readonly lifetime = new AbortController();

  constructor(
    holder: HTMLElement,
    private readonly data: ViewerData,
  ) {
    const content = (this.content = new Content(data));
    this.overview = new Overview(content, (cell) => this.scroller.centreOn(cell));
    this.scroller = new Scroller(content, {
      onView: (area) => this.overview.moveLens(area),
      onCell: (cell) => this.readOut(cell),
    });

    const longest = content.rows.reduce(
      (most, { label }) => Math.max(most, label.length),
      'conservation'.length,
    );
    const widestName = Math.ceil(longest * NAME_LETTER_PIXELS) + NAME_PADDING_PIXELS + 1;
    this.root.style.cssText = `--row: ${ROW_PIXELS}px; --track: ${TRACK_PIXELS}px; --widest-name: ${widestName}px; --alert: ${ALERT_COLOUR}`;
    this.controls.append(this.searchControl(), this.schemeControl(), content.tree ? this.treeControl() : '');
    const paper = box('printout');
    this.root.append(
      this.controls,
      this.overview.element,
      this.scroller.element,
      paper,
      this.readout,
      this.legend,
      this.meanings,
    );
    holder.append(this.root);
    const print = (): void => paper.replaceChildren(...printout(content, this.scroller.drawn));
    addEventListener('beforeprint', print, this.lifetime);
    addEventListener('afterprint', () => paper.replaceChildren(), this.lifetime);
    this.redraw();
    const marks = data.differences?.differs ?? data.margins?.map(isTie);
    if (marks) this.overview.mark(marks);
    this.scroller.reveal(content.openingCell);
  }

  update(news: LaterData): void {
    this.content.update(news);
    this.redraw();
  }

  /** Scrolls the viewer of the alignment that this one is compared with. */
  lead(other: Viewer): void {
    this.scroller.lead(other.scroller, this.data.differences!.shifts);
  }

  saveFigure(stem: string): void {
    const lines = Array.from(this.content.figure().lines(), (line) => `${line}\n`);
    save(`${stem}.svg`, new Blob(lines));
  }

  remove(): void {
    this.lifetime.abort();
    this.root.remove();
  }

  private readOut(cell: Cell | undefined): void {
    const text = cell
      ? this.content.describe(cell)
      : 'Point at a letter, or use the arrow keys, to read its figures.';
    this.readout.classList.toggle('hint', !cell);
    // A screen reader would say it again.
    if (text !== this.readout.textContent) this.readout.textContent = text;
  }

  private redraw(): void {
    const { scheme, showsTree, tracks } = this.content;
    this.meanings.textContent = tracks.map(({ title, meaning }) => sentence(title, meaning)).join(' ');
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

  /** Typing goes to the best match, Enter to the next, and Shift+Enter back. */
  private searchControl(): HTMLElement {
    const { content, scroller } = this;
    const input = element('input', { type: 'search', placeholder: 'Find a name', ariaLabel: 'Find a name' });
    const tally = element('small', { className: 'tally', ariaLive: 'polite' });
    let found: Row[] = [];
    let place = 0;
    const goTo = (wanted: number): void => {
      tally.textContent = input.value.trim() && 'no match';
      if (found.length === 0) return;
      place = (wanted + found.length) % found.length;
      tally.textContent = `${place + 1} of ${found.length}`;
      scroller.visit(found[place]);
    };
    input.oninput = () => {
      found = content.search(input.value);
      content.found = new Set(found);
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
    checkbox.onchange = () =>
      this.scroller.keepCursor(() => {
        this.content.showsTree = checkbox.checked;
        this.redraw();
      });
    return element('label', { title: 'The rows follow the tree while it is shown' }, checkbox, ' Guide tree');
  }
}

const sentence = (title: string, meaning: string): string =>
  `${title[0].toUpperCase()}${title.slice(1)}: ${meaning}.`;
