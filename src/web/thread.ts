// The script of the thread that aligns for the page.
import { portToParent } from '#host';
import { FormatError } from '../formats/lines.js';
import { parseAlignment, parseSequences } from '../formats/read.js';
import { checkWritable } from '../formats/write.js';
import { alignRecords } from '../msa/align-records.js';
import { add } from '../msa/extend/add.js';
import { rateColumns } from '../msa/rate.js';
import { checkOneType } from '../msa/records/one-type.js';
import type { Moment } from '../report/history.js';
import type { Sequence } from '../sequence.js';
import type { AlignRequest, Failure, Input, Order, Outcome, Reply } from './messages.js';

const port = portToParent();
const reply = (message: Reply): void => port.post(message);
let running = new AbortController();

async function align(request: AlignRequest, signal: AbortSignal): Promise<Outcome> {
  const { sequences, base, options, format } = request;
  const warnings: string[] = [];
  const onWarning = (warning: string): void => void warnings.push(warning);
  const records = parseSequences(sequences.content, { source: sequences.source, onWarning });
  checkOneType(sequences.source, records, options);
  const rows = base ? readBase(base, onWarning) : [];
  checkWritable([...rows, ...records], format);

  let moment: Moment | undefined;
  const onShare = (share: number, stage: string): void => reply({ progress: { stage, share, moment } });
  const watched = { ...options, signal, onWarning, onShare };
  if (base) {
    const added = await add(records, rows, watched);
    return { result: { ...added, addedCount: records.length, isStopped: signal.aborted }, warnings };
  }
  const onProgress = (progress: Moment): unknown => (moment = progress);
  return { result: await alignRecords(records, { ...watched, onProgress, returnTree: true }), warnings };
}

function readBase({ content, source }: Input, onWarning: (warning: string) => void): Sequence[] {
  try {
    return parseAlignment(content, { source, onWarning });
  } catch (error) {
    // Its lines are not those of the text box.
    throw Object.assign(error as Error, { cause: undefined });
  }
}

function failureOf({ message, cause }: Error): Failure {
  return {
    message,
    place: cause instanceof FormatError ? { line: cause.line, stray: cause.stray } : undefined,
  };
}

async function perform(request: AlignRequest): Promise<void> {
  running = new AbortController();
  try {
    const outcome = await align(request, running.signal);
    reply({ outcome });
    const { alignment, type } = outcome.result;
    reply({ confidence: await rateColumns(alignment, { ...request.options, type }) });
  } catch (error) {
    reply({ failure: failureOf(error as Error) });
  }
}

port.onMessage((order: Order) => (order === 'stop' ? running.abort() : void perform(order)));
