// The script of the thread that aligns for the page.
import { portToParent } from '#host';
import { parseSequences } from '../formats/read.js';
import { checkNames } from '../formats/write.js';
import { alignRecords } from '../msa/align-records.js';
import { rateColumns } from '../msa/rate.js';
import { checkOneType } from '../msa/records/one-type.js';
import type { Moment } from '../report/history.js';
import type { AlignRequest, Order, Outcome, Reply } from './messages.js';

const port = portToParent();
const reply = (message: Reply): void => port.post(message);
let running = new AbortController();

async function align(
  { content, source, options, format }: AlignRequest,
  signal: AbortSignal,
): Promise<Outcome> {
  const warnings: string[] = [];
  const onWarning = (warning: string): void => void warnings.push(warning);
  const sequences = parseSequences(content, { source, onWarning });
  checkOneType(source, sequences, options);
  checkNames(sequences, format);
  let moment: Moment | undefined;
  const result = await alignRecords(sequences, {
    ...options,
    returnTree: true,
    signal,
    onWarning,
    onProgress: (progress) => (moment = progress),
    onShare: (share, stage) => reply({ progress: { stage, share, moment } }),
  });
  return { result, warnings };
}

async function perform(request: AlignRequest): Promise<void> {
  running = new AbortController();
  try {
    const outcome = await align(request, running.signal);
    reply({ outcome });
    const { alignment, type } = outcome.result;
    reply({ confidence: await rateColumns(alignment, { ...request.options, type }) });
  } catch (error) {
    reply({ failure: (error as Error).message });
  }
}

port.onMessage((order: Order) => (order === 'stop' ? running.abort() : void perform(order)));
