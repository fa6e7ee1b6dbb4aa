// After a sweep, drops the blocks that no better alignment visits.
import { Block, MAX_EXCESS } from './block';
import { family } from './family';
import { MAY_ADVANCE_X, MAY_ADVANCE_Y, MAY_ADVANCE_Z, SEEN, SEEN_ADVANCING_X, Slab } from './slab';
import { Table } from './table';

export function pruneBlocks(table: Table): void {
  for (let index = 0; index < table.x.tiles; index++) {
    dropDeadEnds(table, index);
    dropUnreachable(table, index);
  }
  updateBlocks(table);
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
      const isGoal = holdsGoal(table, index, tileY, tileZ);
      const leadsOn =
        (entry & MAY_ADVANCE_Y && (below[tileZ] | below[tileZ + 1]) != 0) ||
        (entry & MAY_ADVANCE_Z && map[tileZ + 1] != 0);
      map[tileZ] = entry & SEEN && (entry & MAY_ADVANCE_X || leadsOn || isGoal) ? entry : 0;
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
function dropUnreachable(table: Table, index: i32): void {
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
      if (!reachable) map[tileZ] = 0;
    }
  }
}

/** Brings the triple's list into line with the table's maps. */
function updateBlocks(table: Table): void {
  const triple = table.triple;
  const unit = family.scale * (family.count - 2);
  let kept = 0;
  for (let index = 0; index < triple.blockCount; index++) {
    const block = triple.block(index);
    const slab = table.slab(block.tiles[table.xAxis]);
    const tileY = <i32>block.tiles[table.yAxis];
    const tileZ = <i32>block.tiles[table.zAxis];
    const entry = slab.row(tileY)[tileZ];
    if (entry == 0) continue;
    if (!(entry & MAY_ADVANCE_X)) block.moves &= ~((<u16>1) << (<u16>table.xAxis));
    // No path leaves the goal, but all visit it.
    const isGoal = holdsGoal(table, block.tiles[table.xAxis], tileY, tileZ);
    const excess = isGoal ? 0 : min(table.excesses[slab.blockNumber(entry)] / unit, MAX_EXCESS);
    block.excesses[table.xAxis] = <u16>max(excess, 0);
    memory.copy(changetype<usize>(triple.block(kept++)), changetype<usize>(block), offsetof<Block>());
  }
  triple.blockCount = kept;
}

function holdsGoal(table: Table, tileX: i32, tileY: i32, tileZ: i32): bool {
  return tileX == table.x.tiles - 1 && tileY == table.y.tiles - 1 && tileZ == table.z.tiles - 1;
}
