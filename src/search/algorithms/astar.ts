import type { Outcome, SearchContext } from '../context.js';
import { BATCH_EXPANSIONS, BestFirst, type Pause } from '../nodes/best-first.js';
import { nodesThatFit } from '../nodes/node-table.js';
import { FRESH, type RecordFormat, recordFormat } from '../nodes/records.js';
import { traceBack } from '../path.js';

/** A table that holds only the start. */
export function beginAtStart(
  { domain, start, upperBound }: SearchContext,
  format: RecordFormat,
  { capacity, cutoff }: { capacity: number; cutoff: number },
): BestFirst {
  const search = new BestFirst(domain, format, capacity);
  search.table.intern(start.state, 0);
  search.table.records.set(0, 0, start.h, 0, FRESH);
  search.begin({ upperBound, cutoff, recurses: true });
  return search;
}

/** Runs until the search ends, its table fills, or the context stops it, and keeps the context's counts. */
export async function advanceInMemory(context: SearchContext, search: BestFirst): Promise<Pause> {
  const { counts, pacer } = context;
  for (;;) {
    const pause = search.advance(Math.min(search.expanded + BATCH_EXPANSIONS, context.maxExpansions));
    counts.expanded = search.expanded;
    counts.generated = search.generated;
    context.noteStored(search.table.count);
    context.raiseLowerBound(search.lowerBound);
    if (pause !== 'budget' || !context.goesOn()) return pause;
    if (pacer.due) await pacer.rest();
  }
}

export async function outcomeInMemory(
  context: SearchContext,
  search: BestFirst,
  pause: Pause,
): Promise<Outcome> {
  const stoppedBy = pause === 'done' ? undefined : (context.stopReason ?? 'memory');
  const path = search.goal && (await traceBack(context, search.goal, (state) => search.table.moveTo(state)));
  return { path, stoppedBy };
}

async function searchInMemory(context: SearchContext, cutoff: number): Promise<Outcome> {
  const format = recordFormat(context.domain, context.upperBound);
  const capacity = nodesThatFit(format, context.freeBytes, BestFirst.bytesPerNode(format));
  const search = beginAtStart(context, format, { capacity, cutoff });
  try {
    return await outcomeInMemory(context, search, await advanceInMemory(context, search));
  } finally {
    search.release();
  }
}

/** A* (Hart, Nilsson and Raphael 1968), with ties broken towards the greater `g`. */
export function astar(context: SearchContext): Promise<Outcome> {
  return searchInMemory(context, Infinity);
}

/** A* with partial expansion (Yoshizumi, Miura and Ishida 2000). */
export function pea(context: SearchContext): Promise<Outcome> {
  return searchInMemory(context, context.tableCutoff);
}
