import type { OutputFormat } from '../formats/names.js';
import type { MaskOptions } from '../msa/records/mask.js';
import { byId, say } from './elements.js';
import { chooseFiles } from './files.js';
import type { AlignRequest } from './messages.js';

type Control = HTMLInputElement | HTMLSelectElement;

const FORMAT_LABELS: Record<Exclude<OutputFormat, 'svg'>, string> = {
  fasta: 'FASTA',
  clustal: 'Clustal',
  stockholm: 'Stockholm',
  phylip: 'PHYLIP',
  nexus: 'NEXUS',
  msf: 'MSF',
  a2m: 'A2M',
  a3m: 'A3M',
};

/** A flag with the verb before it and the value after. Users' own text is in quotes, and is passed over. */
const FLAG_IN_A_MESSAGE = /"[^"]*"|(?<![^\s(])(add |try |use )?(--[a-z-]+)( (?:dna|protein|\d+)\b)?/g;

/** The options. In index.html each control has the library's name for it, and the command's flag as `data-flag`. */
export class Settings {
  /** An alignment to add the sequences to. */
  base?: File;
  private readonly controls = [...document.querySelectorAll<Control>('#settings [name]')];
  private readonly formats = byId<HTMLSelectElement>('format');

  constructor(private readonly onChange: () => void) {
    this.formats.append(...Object.entries(FORMAT_LABELS).map(([format, label]) => new Option(label, format)));
    for (const control of document.querySelectorAll<Control>('#settings label :is(input, select)'))
      control.oninput = () => this.update();
    chooseFiles('choose-base', 'base-file', (file) => this.setBase(file));
    byId('forget-base').onclick = () => this.setBase(undefined);
    this.enableWhatApplies();
  }

  get format(): { name: OutputFormat; label: string } {
    return { name: this.formats.value as OutputFormat, label: this.formats.selectedOptions[0].text };
  }

  /** Like the format, this shapes only the download, and needs no new run. */
  get mask(): MaskOptions {
    const share = (id: string): number | undefined => byId<HTMLInputElement>(id).valueAsNumber || undefined;
    return { maskBelow: share('mask-below'), minOccupancy: share('min-occupancy') };
  }

  /** What is left alone stays out, since naming a default changes what `align` does. */
  get options(): AlignRequest['options'] {
    const chosen = this.controls.map((control) => [control.name, valueOf(control)] as const);
    return Object.fromEntries(chosen.filter(([, value]) => value !== undefined));
  }

  /** Puts the page's controls in place of the flags that a message names, and brings them into sight. */
  reword(message: string): string {
    return message.replace(FLAG_IN_A_MESSAGE, (whole, verb?: string, flag?: string, value?: string) => {
      const control = this.controls.find(({ dataset }) => flag && dataset.flag === flag);
      if (!control) return flag ? `${verb ?? ''}the command line's ${flag}${value ?? ''}` : whole;
      const details = control.closest('details');
      if (details) details.open = true;
      const label = `“${control.labels![0].querySelector('span')!.textContent}”`;
      if (!verb) return label + (value ?? '');
      if (control.type === 'checkbox') return `tick ${label}`;
      const choice = control.querySelector(`option[value="${value?.trim()}"]`)?.textContent;
      return value ? `set ${label} to ${choice ? `“${choice}”` : value.trim()}` : `set ${label}`;
    });
  }

  private setBase(file: File | undefined): void {
    this.base = file;
    say('base-name', file?.name ?? '');
    byId('forget-base').hidden = !file;
    byId('align').textContent = file ? 'Add to the alignment' : 'Align';
    this.update();
  }

  private update(): void {
    this.enableWhatApplies();
    this.onChange();
  }

  private enableWhatApplies(): void {
    const isTicked = (id: string): boolean => byId<HTMLInputElement>(id).checked;
    const isAdding = this.base !== undefined;
    const mayProve = !isAdding && !isTicked('no-proof');
    const applies: Record<string, boolean> = {
      preset: mayProve,
      prove: mayProve,
      certificate: mayProve,
      margins: mayProve,
      proof: !isAdding,
      circular: !isAdding,
      geneticCode: isTicked('codon'),
      keepLength: isAdding,
    };
    for (const control of this.controls) control.disabled = applies[control.name] === false;
  }
}

function valueOf(control: Control): string | number | boolean | undefined {
  if (control.disabled || control.value === '') return undefined;
  if (control instanceof HTMLSelectElement) return control.value;
  if (control.type === 'number') return control.valueAsNumber;
  return control.checked ? control.value !== 'false' : undefined;
}
