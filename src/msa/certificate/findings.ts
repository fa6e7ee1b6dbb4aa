// What a finished proof gives besides its alignment: a certificate, and the margins of its columns.
import { RUNTIME_BYTES } from '../../runtime/memory.js';
import { Interrupted } from '../../runtime/meter.js';
import type { Certificate } from '../../verify/certificate.js';
import type { Layout } from '../layout.js';
import type { ProofState } from '../proof/state.js';
import { complement, dearestEdge } from '../scoring/costs.js';
import { scoreOfPoints } from '../scoring/objective.js';
import { drive, type Watching } from './drive.js';
import { scoringOf, writeCertificate } from './write.js';

export interface Margin {
  /** The score that the best alignment without the column loses: 0 for a tie. */
  margin: number;
  /** If false, the margin is only known to be at least that. */
  exact: boolean;
}

export interface ProofFindings {
  /** If it was asked for and the status is `optimal`: the bytes of a file that `verify` checks. */
  certificate?: Uint8Array;
  /** If they were asked for and the status is `optimal`: one for each column. */
  margins?: Margin[];
  /** With `margins`: whether no other alignment has the same score. Absent if that could not be settled. */
  unique?: boolean;
}

interface Request extends Watching {
  certificate?: boolean;
  margins?: boolean;
  memoryBytes: number;
  /** The genetic code that the sequences are a translation by. */
  translatedBy?: number;
  onWarning?: (message: string) => void;
}

async function findMargins(
  { objective }: ProofState,
  { sequences, scoring, claim }: Certificate,
  layout: Layout,
  request: Request,
): Promise<ProofFindings> {
  if (sequences.length === 1)
    return {
      margins: Array.from({ length: layout.width }, () => ({ margin: Infinity, exact: true })),
      unique: true,
    };
  const [{ familyOf }, { measureLosses, unknownLosses, WIDENING_WORK }] = await Promise.all([
    import('../../verify/family.js'),
    import('./margins.js'),
  ]);
  const losses = unknownLosses(layout);
  const { atLeast, atMost } = losses;
  // A column of gaps alone can be left out for nothing.
  const isEmpty = new Uint8Array(layout.width).fill(1);
  for (const row of layout.columns) for (const column of row) isEmpty[column] = 0;
  isEmpty.forEach((empty, column) => empty && (atMost[column] = 0));
  // The proof's own memory may not have been handed back yet.
  const limits = {
    firstReach: Math.max(dearestEdge(objective), 1),
    reach: Infinity,
    work: WIDENING_WORK,
    bytes: (request.memoryBytes - RUNTIME_BYTES) / 3,
  };
  try {
    const onShare: Request['onShare'] = (share, stage) => request.onShare?.(share, `margins: ${stage}`);
    await drive(measureLosses(familyOf(sequences, scoring), claim, layout, limits, losses), {
      ...request,
      onShare,
    });
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  }
  const margins = Array.from({ length: layout.width }, (_, column) => ({
    margin: scoreOfPoints(objective, Math.min(atLeast[column], atMost[column])),
    exact: atLeast[column] >= atMost[column],
  }));
  if (atLeast[layout.width] > 0 || atMost[layout.width] === 0)
    return { margins, unique: atMost[layout.width] > 0 };
  request.onWarning?.(
    `the margins are not known: ${request.signal?.aborted ? 'the run was stopped' : 'they need more work or memory than there is'}`,
  );
  return { margins };
}

/** `layout` has the state's score. */
export async function findingsOf(
  state: ProofState,
  sequences: string[],
  layout: Layout,
  request: Request,
): Promise<ProofFindings> {
  const { objective, evidence } = state;
  if (!state.proven || !evidence) {
    const wanted = [request.certificate && 'certificate', request.margins && 'margins'].filter(Boolean);
    request.onWarning?.(`no ${wanted.join(' and no ')}, since the alignment is not proven optimal`);
    return {};
  }
  const claim = evidence.claim(complement(objective, state.lowerBound));
  const certificate = { sequences, scoring: scoringOf(objective, sequences, request.translatedBy), claim };
  return {
    ...(request.certificate && { certificate: await writeCertificate(certificate) }),
    ...(request.margins && (await findMargins(state, certificate, layout, request))),
  };
}
