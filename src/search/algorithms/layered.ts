// The algorithms of Hatem, Burns and Ruml (2018). Each starts as one best-first search in one table,
// and only a search that outgrows it loads the bucket engine, starts threads or writes files.
import type { TableShape } from '../hashed/transposition-table.js';
import { keyLayout } from '../hashed/keys.js';
import type { Policy } from '../hashed/policies.js';
import { type Outcome, type SearchContext, TASK_BYTES } from '../context.js';
import { BestFirst } from '../nodes/best-first.js';
import { nodesThatFit } from '../nodes/node-table.js';
import { recordFormat } from '../nodes/records.js';
import { advanceInMemory, beginAtStart, outcomeInMemory } from './astar.js';

/** The other half of a task's memory is for reading and sorting records. */
const TABLE_BYTES = TASK_BYTES / 2;

function tableShape({ domain, upperBound, start, options }: SearchContext, { cutoff }: Policy): TableShape {
  const format = recordFormat(domain, upperBound);
  const fitting = nodesThatFit(format, TABLE_BYTES, BestFirst.bytesPerNode(format));
  return {
    format,
    capacity: options.tuning?.tableNodes ?? fitting,
    ...keyLayout(domain, start.h, cutoff),
  };
}

async function searchInLayers(context: SearchContext, policy: Policy): Promise<Outcome> {
  const shape = tableShape(context, policy);
  const inBuckets = async (first?: BestFirst): Promise<Outcome> =>
    (await import('../hashed/launch.js')).searchInBuckets(context, shape, policy, first);
  if (context.directory && (await import('../coordinator.js')).hasCheckpoint(context)) return inBuckets();

  const cutoff = Math.max(policy.cutoff, context.tableCutoff);
  const first = beginAtStart(context, shape.format, { capacity: shape.capacity, cutoff });
  try {
    const pause = await advanceInMemory(context, first);
    context.counts.layers.push({ bound: context.lowerBound, expanded: first.expanded });
    return await (pause === 'full' ? inBuckets(first) : outcomeInMemory(context, first, pause));
  } finally {
    first.release();
  }
}

/** A*-HBDDD: a layer for each value of `f`. */
export const hbddd = (context: SearchContext): Promise<Outcome> =>
  searchInLayers(context, { cutoff: Infinity, widensLayers: false });

/** PEDAL: layers that grow geometrically, however many values `f` takes. */
export const pedal = (context: SearchContext): Promise<Outcome> =>
  searchInLayers(context, { cutoff: Infinity, widensLayers: true });

/** PE2A*: PEDAL with partial expansion. */
export const pe2a = (context: SearchContext): Promise<Outcome> =>
  searchInLayers(context, { cutoff: context.options.cutoff ?? 0, widensLayers: true });
