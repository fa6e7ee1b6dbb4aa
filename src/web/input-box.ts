import { BUILT } from './built.js';
import { byId, say } from './elements.js';
import type { Input } from './messages.js';

/** A text area grows slow with more than this. */
const MAX_SHOWN_BYTES = 200_000;

/** The sequences, whether typed, pasted, dropped or chosen, and what is wrong with them. */
export class InputBox {
  private readonly text = byId<HTMLTextAreaElement>('sequences');
  private readonly invitation = this.text.placeholder;
  /** Until its text is edited, a file is parsed from its own bytes, as the command would. */
  private file?: Promise<Input>;

  constructor() {
    const chooser = byId<HTMLInputElement>('file');
    byId('choose').onclick = () => chooser.click();
    byId('example').onclick = () => this.load(new File([BUILT.example.text], BUILT.example.name));
    chooser.onchange = () => {
      this.load(chooser.files![0]);
      // Choosing the same file again, once it is mended, is then a change too.
      chooser.value = '';
    };
    this.text.oninput = () => this.forgetFile();
    this.acceptDrops();
  }

  async read(): Promise<Input> {
    if (this.file) return this.file;
    if (this.text.value.trim() === '') throw new Error('Paste sequences, choose a file or load an example.');
    return { content: this.text.value, source: 'input' };
  }

  showError(message: string): void {
    say('error', message);
    this.text.ariaInvalid = String(message !== '');
  }

  /** Selects the line that a reader's message names. */
  pointAtCause(message: string): void {
    const line = Number(/, line (\d+):/.exec(message)?.[1]);
    const lines = this.text.value.split('\n');
    this.text.focus();
    byId('error').scrollIntoView({ block: 'nearest' });
    if (!(line <= lines.length)) return;
    const end = lines.slice(0, line).join('\n').length;
    this.text.setSelectionRange(end - lines[line - 1].length, end);
    this.text.scrollTop = ((line - 2) / lines.length) * this.text.scrollHeight;
  }

  private forgetFile(): void {
    this.file = undefined;
    this.text.placeholder = this.invitation;
    say('file-name', '');
    this.showError('');
  }

  private load(file: File | undefined): void {
    if (!file) return;
    this.forgetFile();
    this.text.value = '';
    this.text.placeholder = `${file.name} is loaded, but not shown here. Typing replaces it.`;
    say('file-name', file.name);
    const loading = file.arrayBuffer().then(
      (buffer) => {
        const content = new Uint8Array(buffer);
        if (this.file === loading) this.text.value = shownText(content);
        return { content, source: file.name };
      },
      (error: Error) => {
        throw new Error(`cannot read ${file.name}: ${error.message}`);
      },
    );
    loading.catch((error: Error) => this.showError(error.message));
    this.file = loading;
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
      else this.load(files[0]);
    };
  }
}

/** Nothing for a file that is large, compressed or not UTF-8. */
function shownText(bytes: Uint8Array): string {
  if (bytes.length > MAX_SHOWN_BYTES) return '';
  const text = new TextDecoder().decode(bytes);
  return /[\0\ufffd]/.test(text) ? '' : text;
}
