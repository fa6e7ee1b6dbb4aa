import type { Domain } from '../../domain.js';
import type { TaskRunner } from '../../execution/runner.js';
import { checkEdges, type Direction } from '../edges.js';
import type { Slice } from '../intervals.js';
import { compareWords, type RunFormat } from '../run.js';
import { type Findings, type Report, RunBuffers } from '../buffers.js';

/** A record is a state and the move that led to it. Its bucket knows the rest. */
export function pemmFormat({ stateWords }: Domain): RunFormat {
  return { stateWords, costWords: 0, edgeWords: 0, recordWords: stateWords + 1 };
}

export interface CheckTask {
  slice: Slice;
  /** The closed nodes that may have copies in the slice. */
  closed: Slice;
  /** The other direction's nodes that may complete a path, in rising order of `g`. */
  facing: { g: number; slice: Slice }[];
}

export interface CheckFindings extends Findings {
  /** The records of one state in the slice and in the other direction, and its `g` there. */
  match?: { own: Uint32Array; other: Uint32Array; otherG: number };
}

/** Calls `found` for each state that the merged records up to `end` share with a slice, until it returns true. */
function intersect(
  buffers: RunBuffers,
  end: number,
  slice: Slice,
  found: (at: number, otherAt: number) => boolean,
): void {
  const { stateWords, recordWords } = buffers.format;
  const otherEnd = buffers.otherMerger.merge(slice);
  const [own, other] = [buffers.merger.words, buffers.otherMerger.words];
  for (let at = 0, otherAt = 0; at < end && otherAt < otherEnd;) {
    const order = compareWords(own, at, other, otherAt, stateWords);
    if (order === 0 && found(at, otherAt)) return;
    if (order <= 0) at += recordWords;
    if (order >= 0) otherAt += recordWords;
  }
}

/** Returns the new end of the merged records. */
function dropClosed(buffers: RunBuffers, end: number, closed: Slice): number {
  const { words } = buffers.merger;
  let [kept, passed] = [0, 0];
  const dropAt = (at: number): boolean => {
    if (kept < passed) words.copyWithin(kept, passed, at);
    kept += at - passed;
    passed = at + buffers.format.recordWords;
    return false;
  };
  intersect(buffers, end, closed, dropAt);
  dropAt(end);
  return kept;
}

/** Delayed duplicate detection and delayed solution detection, on a slice of a bucket. */
export function checkBucket(
  { slice, closed, facing }: CheckTask,
  runner: TaskRunner,
): CheckFindings & Report {
  const buffers = RunBuffers.of(runner, pemmFormat(runner.domain));
  const { merger, otherMerger, format } = buffers;
  const end = dropClosed(buffers, merger.merge(slice), closed);
  const findings: CheckFindings = { expanded: 0, generated: 0 };
  for (const { g, slice } of facing) {
    intersect(buffers, end, slice, (at, otherAt) => {
      const own = merger.words.slice(at, at + format.recordWords);
      findings.match = {
        own,
        other: otherMerger.words.slice(otherAt, otherAt + format.recordWords),
        otherG: g,
      };
      return true;
    });
    if (findings.match) break;
  }
  return buffers.finish(findings, buffers.keep([0, 0], end));
}

export interface ExpandTask {
  slice: Slice;
  direction: Direction;
  g: number;
  h: number;
  maxF: number;
}

/** Expands a slice of a checked bucket. Successors are addressed by `g` and `h`. */
export async function expandBucket(
  { slice, direction, g, h, maxF }: ExpandTask,
  runner: TaskRunner,
): Promise<Report> {
  const buffers = RunBuffers.of(runner, pemmFormat(runner.domain));
  const { merger, outbox } = buffers;
  const { stateWords, recordWords } = buffers.format;
  const expansion = buffers.expansions[direction];
  const end = merger.merge(slice);
  let generated = 0;
  await buffers.scan(end, {
    visit(at) {
      expansion.expand(merger.words, at, g, merger.words[at + stateWords] | 0, 0, maxF);
      checkEdges(expansion, h);
      const { count, gs, fs, states, moves } = expansion;
      for (let i = 0; i < count; i++) {
        const rest = outbox.add(gs[i], fs[i] - gs[i], states, i * stateWords);
        outbox.words[rest] = moves[i];
      }
      generated += count;
    },
  });
  return buffers.finish({ expanded: end / recordWords, generated });
}
