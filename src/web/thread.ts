// The script of the thread that aligns for the page.
import { portToParent } from '#host';
import { parseSequences } from '../formats/read.js';
import { checkNames } from '../formats/write.js';
import { align } from '../msa/align.js';
import type { Job, Order, Outcome, Progress, Reply } from './job.js';

const port = portToParent();
const reply = (message: Reply): void => port.post(message);
let running = new AbortController();

async function perform({ content, source, options, format }: Job): Promise<Outcome> {
  running = new AbortController();
  const warnings: string[] = [];
  const sequences = parseSequences(content, { source, onWarning: (warning) => warnings.push(warning) });
  checkNames(sequences, format);
  const onProgress = (progress: Progress): void => reply({ progress });
  return { result: await align(sequences, { ...options, signal: running.signal, onProgress }), warnings };
}

port.onMessage((order: Order) => {
  if (order === 'stop') return running.abort();
  perform(order).then(
    (outcome) => reply({ outcome }),
    (error: Error) => reply({ failure: error.message }),
  );
});
