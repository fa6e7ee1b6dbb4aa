// After a sweep, drops the blocks that no better alignment visits.
import { MAY_ADVANCE_X, MAY_ADVANCE_Y, MAY_ADVANCE_Z, SEEN_ADVANCING_X, Slab } from './slab';
import { Table } from './table';
import { BLOCK_FIELDS, MOVES_FIELD } from './triple';

export function pruneBlocks(table: Table): void {
  table.triple.blockCount = 0;
  for (let index = 0; index < table.x.tiles; index++) {
    dropDeadEnds(table, index);
    listReachable(table, index);
  }
}

/** A path leaves each layer by a marked tile or ends at the goal, and until then it only advances y and z. */
function dropDeadEnds(table: Table, index: i32): void {
  const slab = table.slab(index);
  for (let tileY = slab.yTo - 1; tileY >= slab.yFrom; tileY--) {
    const map = slab.row(tileY);
    const below = slab.row(tileY + 1);
    for (let tileZ = slab.zTo - 1; tileZ >= slab.zFrom; tileZ--) {
      let entry = map[tileZ];
      if (entry == 0) continue;
      if (!(entry & SEEN_ADVANCING_X)) entry &= ~MAY_ADVANCE_X;
      const isGoal = index == table.x.tiles - 1 && tileY == table.y.tiles - 1 && tileZ == table.z.tiles - 1;
      const leadsOn =
        (entry & MAY_ADVANCE_Y && (below[tileZ] | below[tileZ + 1]) != 0) ||
        (entry & MAY_ADVANCE_Z && map[tileZ + 1] != 0);
      map[tileZ] = entry & MAY_ADVANCE_X || leadsOn || isGoal ? entry : 0;
    }
  }
}

/** The flags of the four tiles at and just before a tile. */
function flagsUpTo(slab: Slab, tileY: i32, tileZ: i32): i32 {
  const map = slab.row(tileY);
  const above = slab.row(tileY - 1);
  return map[tileZ] | map[tileZ - 1] | above[tileZ] | above[tileZ - 1];
}

/** A path enters a block from a neighbour that is still there, and that lets it advance that way. */
function listReachable(table: Table, index: i32): void {
  const slab = table.slab(index);
  for (let tileY = slab.yFrom; tileY < slab.yTo; tileY++) {
    const map = slab.row(tileY);
    const above = slab.row(tileY - 1);
    for (let tileZ = slab.zFrom; tileZ < slab.zTo; tileZ++) {
      const entry = map[tileZ];
      if (entry == 0) continue;
      const reachable =
        (index | tileY | tileZ) == 0 ||
        (flagsUpTo(table.slab(index - 1), tileY, tileZ) & MAY_ADVANCE_X) != 0 ||
        ((above[tileZ] | above[tileZ - 1]) & MAY_ADVANCE_Y) != 0 ||
        (map[tileZ - 1] & MAY_ADVANCE_Z) != 0;
      if (reachable) listBlock(table, index, tileY, tileZ, entry);
      else map[tileZ] = 0;
    }
  }
}

function listBlock(table: Table, tileX: i32, tileY: i32, tileZ: i32, flags: i32): void {
  const block = table.triple.blocks.from(table.triple.blockCount++ * BLOCK_FIELDS);
  block[table.xAxis] = <u16>tileX;
  block[table.yAxis] = <u16>tileY;
  block[table.zAxis] = <u16>tileZ;
  block[MOVES_FIELD] = <u16>(
    (((flags & 1) << table.xAxis) | (((flags >> 1) & 1) << table.yAxis) | (((flags >> 2) & 1) << table.zAxis))
  );
}
