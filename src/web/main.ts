// The script of index.html.
import { Aligner } from './aligner.js';
import { BUILT } from './built.js';
import { byId, say } from './elements.js';
import { InputBox } from './input-box.js';
import { ProgressView } from './progress-view.js';
import { ResultView } from './result-view.js';
import { chosenFormat, chosenOptions, listFormats, revealOptionsIn } from './settings.js';

const aligner = new Aligner();
const input = new InputBox();
const progress = new ProgressView();
const results = new ResultView();
const stopButton = byId<HTMLButtonElement>('stop');
const stopLabel = stopButton.textContent;

function setRunning(isRunning: boolean): void {
  byId<HTMLFieldSetElement>('settings').disabled = byId<HTMLButtonElement>('align').disabled = isRunning;
  Object.assign(stopButton, { hidden: !isRunning, disabled: false, textContent: stopLabel });
  if (isRunning) stopButton.focus();
}

async function run(): Promise<void> {
  input.showError('');
  results.hide();
  setRunning(true);
  progress.start();
  try {
    const request = { ...(await input.read()), options: chosenOptions(), format: chosenFormat() };
    const outcome = await aligner.align(request, {
      onProgress: (update) => progress.record(update),
      onConfidence: (confidence) => results.showConfidence(confidence),
    });
    setRunning(false);
    // The model's alignment was not made for the score, so its gap would tell nothing.
    progress.finish(outcome.result.alignedBy === 'score' ? outcome.result : undefined);
    outcome.warnings.forEach(revealOptionsIn);
    results.show(request, outcome);
  } catch (error) {
    const { message } = error as Error;
    setRunning(false);
    progress.finish();
    revealOptionsIn(message);
    input.showError(message);
    input.pointAtCause(message);
  }
}

byId('form').onsubmit = (event) => {
  event.preventDefault();
  void run();
};
stopButton.onclick = () => {
  Object.assign(stopButton, { disabled: true, textContent: 'Stopping…' });
  aligner.stop();
};
listFormats();
say('version', BUILT.version);
