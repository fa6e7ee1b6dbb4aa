// `add --keep-length` to FASTA, which reads, places and writes in turn.
import { nextTurn } from '#host';
import { sourceOf, streamSequences } from '../formats/read.js';
import { checkHeaders, formatInPieces } from '../formats/write.js';
import { addAsStream, type AddOptions, type AddSummary } from '../msa/extend/add.js';
import type { Sequence } from '../sequence.js';
import { EXIT, tell } from './exit.js';
import { extend, readOptions, type ExtendFlags } from './extend-steps.js';
import { streamOutput, syncResult, type Content } from './output.js';

export async function streamAdd(
  input: string,
  alignment: readonly Sequence[],
  flags: ExtendFlags,
  ownOptions: AddOptions,
): Promise<AddSummary & { count: number; columns: number }> {
  /** Unknown for a pipe. */
  let shareRead: number | undefined;
  let [count, hasEnded] = [0, false];
  const parts = streamSequences(input, { ...readOptions(flags), onShare: (share) => (shareRead = share) });
  // Until there is work to lose, a signal ends the command as it does any other.
  let next = await parts.next();
  const taken = new Set(alignment.map(({ name }) => name));

  async function* checkedParts(): AsyncGenerator<Sequence[]> {
    try {
      for (; !next.done; next = await parts.next()) {
        if (next.value.some(({ name }) => taken.has(name)))
          checkHeaders([...alignment, ...next.value], 'fasta');
        count += next.value.length;
        yield next.value;
      }
    } finally {
      await parts.return(undefined);
    }
    // The signal that ended a pipe's writer may still be on its way here.
    await nextTurn();
    [hasEnded, shareRead] = [true, 1];
  }

  /** The rest of a file can be hurried through. The rest of a pipe may never come. */
  function stopIfCutOff(): void {
    if (hasEnded || shareRead !== undefined) return;
    tell({}, `exalign: stopped before the end of ${sourceOf(input)}, so the alignment is not complete`);
    process.exit(EXIT.interrupted);
  }

  const summary = await extend(flags, (options) => {
    options.signal.addEventListener('abort', stopIfCutOff);
    const onShare = (share: number, stage: string): void =>
      options.onShare(share * (shareRead ?? 0), `${stage}, ${count} read`);
    return addAsStream(checkedParts(), alignment, { ...options, ...ownOptions, onShare }, (rows) =>
      streamOutput(flags.output, asFasta(rows)),
    );
  });
  syncResult(flags.output, summary.seconds);
  return { ...summary, count, columns: alignment[0].letters.length };
}

async function* asFasta(parts: AsyncIterable<readonly Sequence[]>): AsyncGenerator<Content> {
  for await (const rows of parts)
    yield () => formatInPieces(rows, 'fasta', { type: 'dna', paint: (residues) => residues });
}
