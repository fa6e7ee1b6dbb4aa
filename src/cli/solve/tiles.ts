import { parseBoard, tilesMoved } from '../../domains/tiles/board.js';
import type { TilesSettings } from '../../domains/tiles/domain.js';
import type { Puzzle, SolveFlags } from './run.js';

export interface TilesFlags extends SolveFlags {
  cost: TilesSettings['cost'];
}

export function prepare(args: string[], { cost }: TilesFlags): Puzzle {
  const board = parseBoard(args.join(' '));
  return {
    spec: {
      module: new URL('../../domains/tiles/domain.js', import.meta.url),
      settings: { board, cost } satisfies TilesSettings,
      identity: `tiles ${cost} ${board.join(' ')}`,
    },
    nameMoves: ({ states }) => tilesMoved(board.length, states).map(String),
  };
}
