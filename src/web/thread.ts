// The script of the thread that aligns for the page.
import { portToParent } from '#host';
import { parseSequences } from '../formats/read.js';
import { checkNames } from '../formats/write.js';
import { layoutOfRows } from '../msa/layout.js';
import { confidenceOf } from '../msa/model/confidence.js';
import type { AlignResult } from '../msa/options.js';
import { alignRecords } from '../msa/align-records.js';
import { checkOneType } from '../msa/records/one-type.js';
import type { Moment } from '../report/history.js';
import { withoutGaps } from '../sequence.js';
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
    // Codons are rated by their translation, which is gone afterwards.
    confidence: options.codon,
    signal,
    onWarning,
    onProgress: (progress) => (moment = progress),
    onShare: (share, stage) => reply({ progress: { stage, share, moment } }),
  });
  return { result, warnings };
}

function rate({ alignment, type }: AlignResult): Promise<number[]> {
  const sequences = alignment.map((row) => withoutGaps(row).letters.toUpperCase());
  return confidenceOf(sequences, layoutOfRows(alignment.map(({ letters }) => letters)), { type });
}

async function perform(request: AlignRequest): Promise<void> {
  running = new AbortController();
  try {
    const outcome = await align(request, running.signal);
    reply({ outcome });
    reply({ confidence: outcome.result.confidence ?? (await rate(outcome.result)) });
  } catch (error) {
    reply({ failure: (error as Error).message });
  }
}

port.onMessage((order: Order) => (order === 'stop' ? running.abort() : void perform(order)));
