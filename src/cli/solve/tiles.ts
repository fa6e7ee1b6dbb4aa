import { goalBoard, parseBoard, tilesMoved } from '../../domains/tiles/board.js';
import type { DatabaseTilesSettings } from '../../domains/tiles/database-domain.js';
import type { TilesSettings } from '../../domains/tiles/domain.js';
import { tileSpaces } from '../../domains/tiles/patterns.js';
import { InputError } from '../../errors.js';
import { prepareDatabases } from './databases.js';
import type { Puzzle, SolveFlags, Watcher } from './run.js';

export interface TilesFlags extends SolveFlags {
  cost: TilesSettings['cost'];
  heuristic?: 'manhattan' | 'databases';
}

/** These also need databases towards the start, and use databases unless told otherwise. */
const REVERSING_ALGORITHMS = ['frontier', 'fbs', 'pemm'];

export async function prepare(args: string[], flags: TilesFlags, watcher: Watcher): Promise<Puzzle> {
  const board = parseBoard(args.join(' '));
  const { cost, algorithm = '' } = flags;
  const reverses = REVERSING_ALGORITHMS.includes(algorithm);
  const { heuristic = reverses && cost === 'unit' ? 'databases' : 'manhattan' } = flags;
  const nameMoves: Puzzle['nameMoves'] = ({ states }) => tilesMoved(board.length, states).map(String);
  if (heuristic === 'manhattan') {
    const spec = {
      module: new URL('../../domains/tiles/domain.js', import.meta.url),
      settings: { board, cost } satisfies TilesSettings,
      identity: `tiles ${cost} ${board.join(' ')}`,
    };
    return { spec, nameMoves };
  }

  if (cost !== 'unit') throw new InputError('the pattern databases count moves, so they need --cost unit');
  const targets = reverses ? [goalBoard(board.length), board] : [goalBoard(board.length)];
  const { databases, heldBytes } = await prepareDatabases(targets.flatMap(tileSpaces), flags, watcher);
  const spec = {
    module: new URL('../../domains/tiles/database-domain.js', import.meta.url),
    settings: { board, cost, databases } satisfies DatabaseTilesSettings,
    identity: `tiles databases ${board.join(' ')}`,
  };
  return { spec, heldBytes, nameMoves };
}
