import type { Outcome, SearchContext } from '../context.js';
import { NO_MOVE } from '../domain.js';
import { BATCH_EXPANSIONS } from '../nodes/best-first.js';
import { DepthFirst } from '../nodes/depth-first.js';
import type { Iteration } from '../nodes/iteration.js';
import type { StopReason } from '../options.js';
import { deepen } from './deepening.js';

async function iterate(context: SearchContext, iteration: Iteration): Promise<StopReason | undefined> {
  const { counts, pacer } = context;
  const before = { ...counts };
  const search = new DepthFirst(context.domain, iteration);
  search.begin({ state: context.start.state, g: 0, move: NO_MOVE });
  while (!context.stopReason) {
    const isPaused = search.advance(search.expanded + Math.min(BATCH_EXPANSIONS, context.expansionsLeft));
    counts.expanded = before.expanded + search.expanded;
    counts.generated = before.generated + search.generated;
    context.noteStored(search.peakStored);
    if (!isPaused) return undefined;
    if (pacer.due) await pacer.rest();
  }
  return context.stopReason;
}

/** IDA* (Korf 1985). */
export function ida(context: SearchContext): Promise<Outcome> {
  return deepen(context, { doubles: false }, (iteration) => iterate(context, iteration));
}

/** IDA*_CR (Sarkar, Chakrabarti, Ghose and De Sarkar 1991). */
export function idaCr(context: SearchContext): Promise<Outcome> {
  return deepen(context, { doubles: true }, (iteration) => iterate(context, iteration));
}
