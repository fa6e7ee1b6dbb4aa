import type { HanoiSettings } from '../../domains/hanoi/domain.js';
import { chooseGroups } from '../../domains/hanoi/groups.js';
import { describeMove } from '../../domains/hanoi/pegs.js';
import { hanoiSpace } from '../../domains/hanoi/space.js';
import { prepareDatabases } from './databases.js';
import type { Puzzle, SolveFlags, Watcher } from './run.js';

export interface HanoiFlags extends SolveFlags {
  disks: number;
  groups?: number[];
}

export async function prepare(_args: string[], flags: HanoiFlags, watcher: Watcher): Promise<Puzzle> {
  const groups = chooseGroups(flags.disks, flags.groups);
  const { databases, heldBytes } = await prepareDatabases([hanoiSpace(Math.max(...groups))], flags, watcher);
  return {
    spec: {
      module: new URL('../../domains/hanoi/domain.js', import.meta.url),
      settings: { groups, databases } satisfies HanoiSettings,
      identity: `hanoi ${groups.join(' ')}`,
    },
    algorithm: 'fbs',
    heldBytes,
    nameMoves: ({ states }) => states.slice(1).map((state, step) => describeMove(states[step], state)),
  };
}
