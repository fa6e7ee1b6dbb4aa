import { EXTENSIONS } from '../formats/names.js';
import { formatAlignment } from '../formats/write.js';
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
    const { tree } = 'addedCount' in outcome.result ? {} : outcome.result;
    const stem = stemOf((request.base ?? request.sequences).source);
    this.warnings = outcome.warnings.map((warning) => settings.reword(warning));
    byId('result').hidden = false;
    say('source', (request.base ?? request.sequences).source);
    this.viewer = new Viewer(byId('alignment'), { rows, type, tree, confidence: 'being worked out…' });
    byId('download').onclick = () => this.download(stem);
    byId('download-figure').onclick = () => this.viewer.saveFigure(stem);
    offer('download-tree', `${stem}.nwk`, tree);
    this.describe();
    this.update(true);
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
  }

  showConfidence(confidence: number[] | Error): void {
    if (confidence instanceof Error)
      return this.viewer.update({ confidence: `unknown: ${confidence.message}` });
    this.confidence = confidence;
    this.viewer.update({ confidence });
    this.describe();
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

  private download(stem: string): void {
    const { alignment, type } = this.outcome.result;
    const format = this.settings.format.name;
    try {
      save(`${stem}-aligned${EXTENSIONS[format]}`, formatAlignment(alignment, { format, type }));
      this.isSaved = true;
    } catch (error) {
      say('warnings', [...this.warnings, (error as Error).message].join('\n'));
    }
  }
}

/** The button is hidden if there is nothing to save. */
function offer(id: string, name: string, content: BlobPart | undefined): void {
  Object.assign(byId(id), { hidden: content === undefined, onclick: () => save(name, content!) });
}
