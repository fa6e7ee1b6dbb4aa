import { type Outcome, type SearchContext, TASK_BYTES } from '../context.js';
import type { BestFirst } from '../nodes/best-first.js';
import type { Store } from '../storage/store.js';
import { withCoordinator } from '../coordinator.js';
import { emptyBucket, holdMerged } from './bucket.js';
import type { TableShape } from './transposition-table.js';
import { BucketEngine, type EngineState } from './engine.js';
import { HASH_KEYS } from './keys.js';
import type { Policy } from './policies.js';
import { storeMerged } from './visit.js';

/** Moves a table into one bucket, which the first step splits. */
function stateFrom(search: BestFirst, { groupKeys }: TableShape, store: Store): EngineState {
  const bucket = emptyBucket(0);
  holdMerged(bucket, storeMerged(search.table, search.table.count, store));
  search.release();
  return { buckets: [bucket], groupKeys, pending: [], stepBound: 0, goal: search.goal };
}

/** Goes on from the checkpoint, or else from the table that the search has outgrown. */
export function searchInBuckets(
  context: SearchContext,
  shape: TableShape,
  policy: Policy,
  outgrown?: BestFirst,
): Promise<Outcome> {
  return withCoordinator(context, { taskBytes: TASK_BYTES }, (coordinator) => {
    const state = coordinator.restore<EngineState>() ?? stateFrom(outgrown!, shape, coordinator.store);
    const { groupKeys = HASH_KEYS } = state;
    return new BucketEngine(context, coordinator, { ...shape, groupKeys }, policy, state).run();
  });
}
