// A board is the tile on each cell, row by row. The goal has the blank, 0, first and then the tiles in order.
import { InputError } from '../../errors.js';
import { BitFields, bitsBelow } from '../bit-fields.js';

export const BLANK = 0;
const CELL_COUNTS = [9, 16, 25];

export const goalBoard = (cells: number): number[] => Array.from({ length: cells }, (_, cell) => cell);

/** A state has a field for each cell. */
export const boardFields = (cells: number): BitFields => new BitFields(cells, bitsBelow(cells));

export function cellDistance(width: number, a: number, b: number): number {
  return Math.abs((a % width) - (b % width)) + Math.abs(Math.floor(a / width) - Math.floor(b / width));
}

/** A move swaps two cells and takes the blank one step, so it changes both parities (Johnson and Story 1879). */
function isSolvable(board: readonly number[]): boolean {
  const inversions = board.flatMap((tile, cell) => board.slice(cell).filter((later) => later < tile)).length;
  return (inversions + cellDistance(Math.sqrt(board.length), board.indexOf(BLANK), 0)) % 2 === 0;
}

/** Reads a board, and refuses one that is malformed or cannot reach the goal. */
export function parseBoard(text: string): number[] {
  const words = text.split(/[\s,;/[\]]+/).filter((word) => word !== '');
  const stray = words.find((word) => !/^\d+$/.test(word));
  if (stray) throw new InputError(`"${stray}" is not a tile: give whole numbers, with 0 for the blank`);
  const board = words.map(Number);
  const last = board.length - 1;
  if (!CELL_COUNTS.includes(board.length)) {
    throw new InputError(
      `a board has 9, 16 or 25 numbers, with 0 for the blank, but this has ${board.length}`,
    );
  }
  const missing = goalBoard(board.length).find((tile) => !board.includes(tile));
  for (const [cell, tile] of board.entries()) {
    if (tile > last) throw new InputError(`there is no tile ${words[cell]}: this board has 0 to ${last}`);
    if (board.indexOf(tile) < cell)
      throw new InputError(`tile ${tile} is repeated, and ${missing} is missing`);
  }
  if (!isSolvable(board)) {
    throw new InputError(`this puzzle is unsolvable: it has the wrong parity for the goal 0 1 2 ... ${last}`);
  }
  return board;
}

/** The tile that each step of a path slides. */
export function tilesMoved(cells: number, states: readonly Uint32Array[]): number[] {
  const boards = states.map((state) => boardFields(cells).unpack(state));
  return boards.slice(1).map((board, step) => boards[step][board.indexOf(BLANK)]);
}
