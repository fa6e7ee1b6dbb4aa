// The script of the thread that aligns for the page.
import { portToParent } from '#host';
import { parseSequences } from '../formats/read.js';
import { checkNames } from '../formats/write.js';
import { alignRecords } from '../msa/records/align-records.js';
import type { Job, Order, Outcome, Reply } from './job.js';

const port = portToParent();
const reply = (message: Reply): void => port.post(message);
let running = new AbortController();

async function perform({ content, source, options, format }: Job): Promise<Outcome> {
  running = new AbortController();
  const warnings: string[] = [];
  const onWarning = (warning: string): void => void warnings.push(warning);
  const sequences = parseSequences(content, { source, onWarning });
  checkNames(sequences, format);
  const result = await alignRecords(sequences, {
    ...options,
    signal: running.signal,
    onWarning,
    onProgress: (progress) => reply({ progress }),
  });
  return { result, warnings };
}

port.onMessage((order: Order) => {
  if (order === 'stop') return running.abort();
  perform(order).then(
    (outcome) => reply({ outcome }),
    (error: Error) => reply({ failure: error.message }),
  );
});
