import { element } from '../report/dom.js';
import { culpritIn } from './culprit.js';
import { byId, say } from './elements.js';
import { chooseFiles, readFile } from './files.js';
import type { Input, Place } from './messages.js';

/** A text area grows slow with more than this. */
const MAX_SHOWN_BYTES = 200_000;

/** The sequences, whether typed, pasted, dropped or chosen, and what is wrong with them. */
export class InputBox {
  private readonly text = byId<HTMLTextAreaElement>('sequences');
  private readonly invitation = this.text.placeholder;
  /** Until its text is edited, a file is parsed from its own bytes, as the command would. */
  private file?: Promise<Input>;

  constructor(private readonly onChange: () => void) {
    chooseFiles('choose', 'file', (file) => this.loadChosen(file));
    this.text.oninput = () => this.setFile(undefined);
    this.acceptDrops();
  }

  /** The same for as long as the sequences are, and again once an edit is undone. */
  get identity(): unknown {
    return this.text.value || this.file;
  }

  /** Text that is in no file. */
  get hasTypedText(): boolean {
    return !this.file && this.text.value.trim() !== '';
  }

  async read(): Promise<Input> {
    if (this.file) return this.file;
    if (!this.hasTypedText) throw new Error('Paste sequences, choose a file or load an example.');
    return { content: this.text.value, source: 'input' };
  }

  showError(message: string): void {
    say('error', message);
    this.text.ariaInvalid = String(message !== '');
  }

  /** Selects what is at fault, and scrolls to it. */
  pointAt(place: Place = {}): void {
    const { text } = this;
    text.focus();
    byId('error').scrollIntoView({ block: 'nearest' });
    const culprit = culpritIn(text.value, place);
    if (!culprit) return text.setSelectionRange(text.selectionEnd, text.selectionEnd);
    text.setSelectionRange(...culprit);
    // A browser does not scroll to a selection that a script makes.
    const linesBefore = text.value.slice(0, culprit[0]).split('\n');
    const { fontSize, fontFamily, lineHeight } = getComputedStyle(text);
    const ruler = Object.assign(element('canvas').getContext('2d')!, { font: `${fontSize} ${fontFamily}` });
    text.scrollTo(
      ruler.measureText(linesBefore.at(-1)).width - text.clientWidth / 2,
      (linesBefore.length - 2) * parseFloat(lineHeight),
    );
  }

  load(file: File): void {
    this.text.value = '';
    const loading = readFile(file).then((input) => {
      if (this.file === loading) this.text.value = shownText(input.content);
      this.onChange();
      return input;
    });
    loading.catch((error: Error) => this.showError(error.message));
    this.setFile(loading, file.name);
  }

  private loadChosen(file: File): void {
    if (!this.hasTypedText || confirm(`Replace the sequences in the box with ${file.name}?`)) this.load(file);
  }

  private setFile(file?: Promise<Input>, name = ''): void {
    this.file = file;
    this.text.placeholder = file
      ? `${name} is loaded, but not shown here. Typing replaces it.`
      : this.invitation;
    say('file-name', name);
    this.showError('');
    this.onChange();
  }

  /** Anywhere on the page, since a browser would leave the page for a file that misses the box. */
  private acceptDrops(): void {
    const highlight = (isOn: boolean): unknown => document.body.classList.toggle('dropping', isOn);
    const isBusy = (): boolean => this.text.matches(':disabled');
    document.ondragleave = () => highlight(false);
    document.ondragover = (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      highlight(!isBusy());
    };
    document.ondrop = (event) => {
      const files = event.dataTransfer?.files;
      if (!files?.length) return;
      event.preventDefault();
      highlight(false);
      if (isBusy()) return;
      if (files.length > 1) this.showError('give one input file, not several');
      else this.loadChosen(files[0]);
    };
  }
}

/** Nothing for a file that is large, compressed or not UTF-8. */
function shownText(bytes: Uint8Array): string {
  if (bytes.length > MAX_SHOWN_BYTES) return '';
  const text = new TextDecoder().decode(bytes);
  return /[\0\ufffd]/.test(text) ? '' : text;
}
