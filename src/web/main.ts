// The script of index.html.
import { Aligner } from './aligner.js';
import { BUILT } from './built.js';
import { byId, say } from './elements.js';
import { readFile } from './files.js';
import { InputBox } from './input-box.js';
import type { Place } from './messages.js';
import { ProgressView } from './progress-view.js';
import { ResultView } from './result-view.js';
import { Settings } from './settings.js';

const aligner = new Aligner();
const input = new InputBox(onChange);
const settings = new Settings(onChange);
const progress = new ProgressView();
const stopButton = byId<HTMLButtonElement>('stop');
const stopLabel = stopButton.textContent;
let result: { view: ResultView; basis: unknown[] } | undefined;
let isRunning = false;

/** All that a result depends on. */
const presentBasis = (): unknown[] => [input.identity, settings.base, JSON.stringify(settings.options)];

function onChange(): void {
  if (!result) return;
  const { view, basis } = result;
  view.update(presentBasis().every((part, i) => part === basis[i]));
}

/** What leaving the page or loading the example would lose, in words. */
function workAtRisk(): string | undefined {
  if (isRunning) return 'the run';
  if (input.hasTypedText) return 'the sequences in the box';
  return result && !result.view.isSaved ? 'the alignment that you have not downloaded' : undefined;
}

function setRunning(value: boolean): void {
  isRunning = value;
  byId<HTMLFieldSetElement>('settings').disabled = byId<HTMLButtonElement>('align').disabled = value;
  Object.assign(stopButton, { hidden: !value, disabled: false, textContent: stopLabel });
}

async function run(): Promise<void> {
  input.showError('');
  result?.view.remove();
  result = undefined;
  setRunning(true);
  progress.start();
  try {
    const sequences = await input.read();
    const base = settings.base && (await readFile(settings.base));
    const request = { sequences, base, options: settings.options, format: settings.format.name };
    const outcome = await aligner.align(request, {
      onProgress: (update) => progress.record(update),
      onConfidence: (confidence) => result?.view.showConfidence(confidence),
    });
    setRunning(false);
    // The model's alignment was not made for the score, so its gap would tell nothing.
    progress.finish(
      'score' in outcome.result && outcome.result.alignedBy === 'score' ? outcome.result : undefined,
    );
    result = { view: new ResultView(request, outcome, settings), basis: presentBasis() };
  } catch (error) {
    const { message, place } = error as Error & { place?: Place };
    setRunning(false);
    progress.finish();
    input.showError(settings.reword(message));
    input.pointAt(place);
  }
}

byId('form').onsubmit = (event) => {
  event.preventDefault();
  void run();
};
byId('example').onclick = () => {
  const work = workAtRisk();
  if (work && !confirm(`Replace ${work} with the example?`)) return;
  input.load(new File([BUILT.example.text], BUILT.example.name));
};
stopButton.onclick = () => {
  Object.assign(stopButton, { disabled: true, textContent: 'Stopping…' });
  aligner.stop();
};
addEventListener('beforeunload', (event) => {
  if (workAtRisk()) event.preventDefault();
});
say('version', BUILT.version);
