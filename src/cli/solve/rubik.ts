import { choosePieces, type RubikSettings, rubikSpaces } from '../../domains/rubik/domain.js';
import { nameOfMove, parseScramble } from '../../domains/rubik/notation.js';
import { prepareDatabases } from './databases.js';
import type { Puzzle, SolveFlags, Watcher } from './run.js';

export interface RubikFlags extends SolveFlags {
  edges?: number;
}

export async function prepare(args: string[], flags: RubikFlags, watcher: Watcher): Promise<Puzzle> {
  const scramble = parseScramble(args.join(' '));
  const pieces = choosePieces(scramble.length, flags.edges);
  const { databases, heldBytes } = await prepareDatabases(rubikSpaces(pieces), flags, watcher);
  return {
    spec: {
      module: new URL('../../domains/rubik/domain.js', import.meta.url),
      settings: { scramble, ...pieces, databases } satisfies RubikSettings,
      identity: `rubik ${pieces.corners} ${pieces.edges} ${scramble.map(nameOfMove).join(' ')}`,
    },
    algorithm: 'ida',
    heldBytes,
    nameMoves: ({ moves }) => moves.map(nameOfMove),
  };
}
