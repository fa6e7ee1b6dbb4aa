// Writes out how far a share has moved from its pair's costs, as a certificate holds it: see docs/certificates.md.
import { family } from './family';
import { FAR } from './lanes';
import { Pair } from './pair';
import { DEAD } from './plane';
import { ACROSS, BOTH, BURIAL, DOWN, orientShare, SHARE_ROW } from './share';
import { Triple } from './triple';

/** Returns the address after it. */
function writeNumber(address: usize, number: i32): usize {
  let code = <u32>((number << 1) ^ (number >> 31));
  for (; code >= 128; code >>= 7) store<u8>(address++, code | 128);
  store<u8>(address, code);
  return address + 1;
}

function unshiftedCost(pair: Pair, x: i32, y: i32, edge: usize): i32 {
  if (edge == BOTH) return pair.matchCosts[pair.index(x, y)];
  const gapped = edge == DOWN ? pair.plane.across : pair.plane.down;
  const position = edge == DOWN ? y : x;
  return gapped.opens[position] + gapped.extensions[position];
}

/** Writes at most three bytes for each of the share's, and returns how many. Shifts are in points, not costs. */
export function writeShifts(triple: Triple, axis: i32, start: usize): i32 {
  const share = triple.shares[axis];
  const pair = share.pair;
  const plane = pair.plane;
  orientShare(share, plane);
  let address = start;
  let written = 0;
  for (let line = 0; line < 3 * (plane.down.length + 1); line++) {
    const x = line / 3;
    const edge = line % 3 == 0 ? DOWN : line % 3 == 1 ? ACROSS : BOTH;
    const slots = plane.slots.from((x >> 2) * plane.stride);
    for (let tile = 0; tile < plane.across.tiles; tile++) {
      if (slots[tile] == DEAD) continue;
      const costs = share.tile(slots[tile]) + (x & 3) * SHARE_ROW + edge;
      for (let y = 4 * tile; y < 4 * tile + 4; y++) {
        const cost = load<i32>(costs + 4 * (y & 3));
        // There is no such edge, or it died in a run of a release that kept no last share.
        if (cost == FAR) continue;
        const shift = unshiftedCost(pair, x, y, edge) * family.scale - (cost > FAR ? cost - BURIAL : cost);
        if (shift == 0) continue;
        const index = line * (plane.across.length + 1) + y;
        if (index > written) address = writeNumber(writeNumber(address, 0), index - written);
        address = writeNumber(address, shift);
        written = index + 1;
      }
    }
  }
  return <i32>(address - start);
}
