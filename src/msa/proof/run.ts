import type { Meter } from '../bounds/meter.js';
import type { Workspace } from '../bounds/workspace.js';
import type { Searcher } from './searcher.js';
import type { Standing } from './standing.js';

/** What the stages of one proof share. */
export interface Run {
  readonly standing: Standing;
  readonly workspace: Workspace;
  readonly meter: Meter;
  readonly searcher: Searcher;
  /** Infinite when a proof is demanded. */
  readonly workLeft: number;
  readonly spacing?: number;
}
