import { EXTENSIONS } from '../formats/names.js';
import { formatAlignment } from '../formats/write.js';
import { keptColumns, maskColumns, type MaskOptions, type Rated } from '../msa/records/mask.js';
import { save, stemOf } from '../report/save.js';
import { summaryOf } from '../report/summary.js';
import { Viewer } from '../report/viewer/viewer.js';
import { byId, say } from './elements.js';
import type { AlignRequest, Outcome } from './messages.js';
import { OUT_OF_DATE, plainVerdict } from './plain-verdict.js';
import type { Settings } from './settings.js';

/** The verdict, the alignment and the buttons that save it. */
export class ResultView {
  isSaved = false;
  private readonly viewer: Viewer;
  private readonly warnings: string[];
  private confidence?: number[];
  private isCurrent = true;

  constructor(
    private readonly request: AlignRequest,
    private readonly outcome: Outcome,
    private readonly settings: Settings,
  ) {
    const { alignment: rows, type } = outcome.result;
    const { tree, margins, certificate } = 'addedCount' in outcome.result ? {} : outcome.result;
    const { source } = request.base ?? request.sequences;
    const stem = stemOf(source);
    this.warnings = outcome.warnings.map((warning) => settings.reword(warning));
    byId('result').hidden = false;
    say('source', source);
    this.viewer = new Viewer(byId('alignment'), {
      rows,
      type,
      tree,
      margins,
      confidence: 'being worked out…',
    });
    byId('download').onclick = () => this.download(stem);
    byId('download-figure').onclick = () => this.viewer.saveFigure(stem);
    offer('download-tree', `${stem}.nwk`, tree);
    offer('download-certificate', `${stem}.cert`, certificate?.slice());
    this.describe();
    this.update();
    byId('verdict').focus({ preventScroll: true });
    byId('result').scrollIntoView({ block: 'nearest' });
  }

  /** A result that is not of the present sequences and options says so, and cannot be downloaded. */
  update(isCurrent = this.isCurrent): void {
    this.isCurrent = isCurrent;
    const { headline, meaning } = isCurrent
      ? plainVerdict(this.outcome.result, this.request.options.prove)
      : OUT_OF_DATE;
    say('verdict', headline);
    say('meaning', meaning);
    say('warnings', isCurrent ? this.warnings.join('\n') : '');
    say('download', `Download ${this.settings.format.label}`);
    byId('result').classList.toggle('out-of-date', !isCurrent);
    for (const button of byId('downloads').querySelectorAll('button')) button.disabled = !isCurrent;
    if (isCurrent) this.showMask();
  }

  showConfidence(confidence: number[] | Error): void {
    if (confidence instanceof Error)
      return this.viewer.update({ confidence: `unknown: ${confidence.message}` });
    this.confidence = confidence;
    this.viewer.update({ confidence });
    this.describe();
    this.update();
  }

  remove(): void {
    byId('result').hidden = true;
    this.viewer.remove();
  }

  private describe(): void {
    const { result } = this.outcome;
    const isScored = 'score' in result && (result.alignedBy === 'score' || result.status === 'optimal');
    const score = isScored ? ` Score ${result.score} (${result.scoring}).` : '';
    const summary = summaryOf(result.alignment, result.type, this.confidence);
    say('figures', `${summary}.${score} It took ${result.seconds.toFixed(1)} s.`);
  }

  /** What to mask, and how. As on the command line, a file holds the confidence only if that decided. */
  private get masking(): [Rated, MaskOptions] {
    const options = { ...this.settings.mask, codon: this.request.options.codon };
    const confidence = options.maskBelow ? this.confidence : undefined;
    if (options.maskBelow && !confidence) throw new Error('Masking has to wait for the confidence.');
    return [{ alignment: this.outcome.result.alignment, confidence }, options];
  }

  private showMask(): void {
    let isMasked: boolean[] | undefined;
    try {
      const isKept = keptColumns(...this.masking);
      if (isKept.includes(false)) {
        isMasked = isKept.map((kept) => !kept);
        byId('download').append(` (${isKept.filter(Boolean).length} of ${isKept.length} columns)`);
      }
      if (!isKept.includes(true)) throw new Error('The mask leaves no column; lower its limits.');
    } catch (error) {
      byId<HTMLButtonElement>('download').disabled = true;
      this.warn(error as Error);
    }
    this.viewer.update({ isMasked });
  }

  private download(stem: string): void {
    const { type } = this.outcome.result;
    const format = this.settings.format.name;
    try {
      const { alignment, confidence } = maskColumns(...this.masking);
      save(`${stem}-aligned${EXTENSIONS[format]}`, formatAlignment(alignment, { format, type, confidence }));
      this.isSaved = true;
    } catch (error) {
      this.warn(error as Error);
    }
  }

  private warn({ message }: Error): void {
    say('warnings', [...this.warnings, message].join('\n'));
  }
}

/** The button is hidden if there is nothing to save. */
function offer(id: string, name: string, content: BlobPart | undefined): void {
  Object.assign(byId(id), { hidden: content === undefined, onclick: () => save(name, content!) });
}
