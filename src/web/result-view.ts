import { EXTENSIONS } from '../formats/names.js';
import { formatAlignment } from '../formats/write.js';
import { element } from '../report/dom.js';
import { describeFamily } from '../report/verdict.js';
import { Viewer } from '../report/viewer/viewer.js';
import { byId, say } from './elements.js';
import type { AlignRequest, Outcome } from './messages.js';
import { plainVerdict } from './plain-verdict.js';
import { chosenFormat } from './settings.js';

/** The verdict, the alignment and the buttons that save it. */
export class ResultView {
  private viewer?: Viewer;

  hide(): void {
    byId('result').hidden = true;
    this.viewer?.remove();
    this.viewer = undefined;
  }

  showConfidence(confidence: number[] | Error): void {
    this.viewer?.showConfidence(confidence instanceof Error ? `unknown: ${confidence.message}` : confidence);
  }

  show(request: AlignRequest, { result, warnings }: Outcome): void {
    const { alignment, type, tree, scoring, seconds } = result;
    const { headline, meaning } = plainVerdict(result, request.options.prove);
    const size = `${describeFamily(alignment.length, type)}, ${alignment[0].letters.length} columns`;
    byId('result').hidden = false;
    say('verdict', headline);
    say('meaning', meaning);
    const isScored = result.alignedBy === 'score' || result.status === 'optimal';
    const score = isScored ? ` Score ${result.score} (${scoring}).` : '';
    say('figures', `${size}, ${seconds.toFixed(1)} s.${score}`);
    say('warnings', warnings.join('\n'));
    this.viewer = new Viewer(byId('alignment'), {
      rows: alignment,
      type,
      tree,
      confidence: 'being worked out…',
    });

    const stem = request.source.replace(/(?<=.)(\.\w+)?(\.gz)?$/i, '');
    byId('download').onclick = () => {
      const format = chosenFormat();
      try {
        save(`${stem}-aligned${EXTENSIONS[format]}`, formatAlignment(alignment, { format, type }));
        say('warnings', warnings.join('\n'));
      } catch (error) {
        say('warnings', (error as Error).message);
      }
    };
    byId('save-tree').onclick = () => save(`${stem}.nwk`, tree!);
    byId('verdict').focus({ preventScroll: true });
    byId('result').scrollIntoView({ block: 'nearest' });
  }
}

/** Long enough for a browser that asks where to save. */
const LINK_LIFE_MILLISECONDS = 600_000;

function save(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), LINK_LIFE_MILLISECONDS);
}
