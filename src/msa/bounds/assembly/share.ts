// A triple's own copy of one pair's edge costs. The copies of an edge always add up to the same sum.
import { family, Plane } from './family';
import { add, FAR, lanesOf, sub } from './lanes';
import { allocate, create } from './memory';
import { Pair } from './pair';
import { startOfPart } from './parts';
import { DEAD } from './plane';

/** A row of a tile holds three vectors: both sequences advance, the one down alone, the one across alone. */
export const BOTH: usize = 0;
export const DOWN: usize = 16;
export const ACROSS: usize = 32;
export const SHARE_ROW: usize = 48;
export const SHARE_TILE: usize = 4 * SHARE_ROW;

/** A dead label costs this much on top of its last share, which a certificate needs. The sum is a little over FAR. */
export const BURIAL: i32 = FAR + (1 << 21);
export const MAX_BURIED: i32 = 1 << 22;

@unmanaged
export class Share {
  pair: Pair;
  /** The way round in which the tiles now lie. */
  plane: Plane;
  tiles: usize;

  @inline tile(slot: i32): usize {
    return this.tiles + <usize>slot * SHARE_TILE;
  }
}

export function createShare(pair: Pair): Share {
  const share = create<Share>();
  share.pair = pair;
  share.plane = pair.plane;
  share.tiles = allocate(pair.liveTiles, SHARE_TILE);
  return share;
}

/** Writes the unshifted costs. A gap edge includes its opening, which kernels take off where it continues. */
export function fillShare(share: Share, part: i32, parts: i32): void {
  const plane = share.plane;
  const to = startOfPart(plane.down.tiles, part + 1, parts);
  for (let down = startOfPart(plane.down.tiles, part, parts); down < to; down++) {
    for (let across = 0; across < plane.across.tiles; across++) {
      const slot = plane.slots[down * plane.stride + across];
      if (slot == DEAD) continue;
      for (let row = 0; row < 4; row++)
        fillRow(share.pair, down * 4 + row, across, share.tile(slot) + row * SHARE_ROW);
    }
  }
}

function fillRow(pair: Pair, x: i32, tile: i32, address: usize): void {
  const down = pair.plane.down;
  const across = pair.plane.across;
  const lettersDown = i32x4.splat(down.length - x);
  const lettersAcross = sub(i32x4.splat(across.length - 4 * tile), i32x4(0, 1, 2, 3));
  const zero = i32x4.splat(0);
  const canGoDown = v128.and(i32x4.gt_s(lettersDown, zero), i32x4.ge_s(lettersAcross, zero));
  const canGoAcross = v128.and(i32x4.ge_s(lettersDown, zero), i32x4.gt_s(lettersAcross, zero));
  const gapAcross = add(lanesOf(across.opens, tile), lanesOf(across.extensions, tile));
  const matches = pair.matchCostsAt(min(x, down.length), tile);
  v128.store(address, scaledWhere(v128.and(canGoDown, canGoAcross), matches), BOTH);
  v128.store(address, scaledWhere(canGoDown, gapAcross), DOWN);
  v128.store(address, scaledWhere(canGoAcross, i32x4.splat(down.opens[x] + down.extensions[x])), ACROSS);
}

function scaledWhere(exists: v128, costs: v128): v128 {
  return v128.bitselect(i32x4.mul(costs, i32x4.splat(family.scale)), i32x4.splat(FAR), exists);
}

/** Gives every dead label its last share back. */
export function reviveShare(share: Share): void {
  const far = i32x4.splat(FAR);
  const burial = i32x4.splat(BURIAL);
  for (let costs = share.tiles; costs < share.tile(share.pair.liveTiles); costs += 16) {
    const cost = v128.load(costs);
    v128.store(costs, sub(cost, v128.and(burial, i32x4.gt_s(cost, far))));
  }
}

/** Turns the tiles, in place, so that they lie as `plane` does. */
export function orientShare(share: Share, plane: Plane): void {
  if (share.plane == plane) return;
  share.plane = plane;
  for (let slot = 0; slot < share.pair.liveTiles; slot++) {
    const tile = share.tile(slot);
    transpose(tile + BOTH);
    transpose(tile + DOWN);
    transpose(tile + ACROSS);
    for (let row = tile; row < tile + SHARE_TILE; row += SHARE_ROW) {
      const down = v128.load(row, DOWN);
      v128.store(row, v128.load(row, ACROSS), DOWN);
      v128.store(row, down, ACROSS);
    }
  }
}

function transpose(address: usize): void {
  const a = v128.load(address);
  const b = v128.load(address, SHARE_ROW);
  const c = v128.load(address, 2 * SHARE_ROW);
  const d = v128.load(address, 3 * SHARE_ROW);
  const lowAB = i32x4.shuffle(a, b, 0, 4, 1, 5);
  const lowCD = i32x4.shuffle(c, d, 0, 4, 1, 5);
  const highAB = i32x4.shuffle(a, b, 2, 6, 3, 7);
  const highCD = i32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(address, i64x2.shuffle(lowAB, lowCD, 0, 2));
  v128.store(address, i64x2.shuffle(lowAB, lowCD, 1, 3), SHARE_ROW);
  v128.store(address, i64x2.shuffle(highAB, highCD, 0, 2), 2 * SHARE_ROW);
  v128.store(address, i64x2.shuffle(highAB, highCD, 1, 3), 3 * SHARE_ROW);
}
