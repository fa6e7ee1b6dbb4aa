// How often the alignments use each gap weight, as training needs. The band must be whole.
import { at } from '../../assembly/structs';
import { beforeOne, beforeThree, plus, sumOfLanes, times } from './lanes';
import { backwardRowAt, columns, forwardRowAt, Gaps, GapSums, rowGaps, secondGaps, sets } from './sums';

function before(left: v128, own: v128, set: usize): v128 {
  return set == 0 ? beforeOne(left, own) : beforeThree(left, own);
}

/** The long gap's fields lie one vector after the short one's. */
function ofKind<Fields>(address: usize, kind: usize): Fields {
  return changetype<Fields>(address + (kind << 4));
}

/** After the backward pass of row x. `firstUses` go by site, and `secondUses` by four sites. */
export function countGapUses(x: usize, firstUses: usize, secondUses: usize): void {
  for (let set: usize = 0; set < sets; set++) {
    for (let kind: usize = 0; kind < 2; kind++)
      countKind(x, set, kind, firstUses + (x * sets + set) * 32 + (kind << 2), secondUses);
  }
}

function countKind(x: usize, set: usize, kind: usize, ownUses: usize, secondUses: usize): void {
  const own = ofKind<Gaps>(rowGaps + set * offsetof<Gaps>(), kind);
  const forwardRow = forwardRowAt(x);
  const aboveRow = forwardRowAt(x - 1 - 2 * set);
  const backwardRow = backwardRowAt(x);
  const zero = f32x4.splat(0);
  let openedDown = zero;
  let goneDown = zero;
  let openedAcross = zero;
  let goneAcross = zero;
  let leftOpener = zero;
  let leftAcross = zero;
  for (let index = set; index < ((columns + 3) >> 2) * sets; index += sets) {
    const offset = index * offsetof<GapSums>();
    const other = ofKind<Gaps>(secondGaps + index * offsetof<Gaps>(), kind);
    const uses = ofKind<Gaps>(secondUses + index * offsetof<Gaps>(), kind);
    const after = ofKind<GapSums>(backwardRow + offset, kind);

    const openingDown = times(at<GapSums>(aboveRow, index).opensDown, times(own.shortStart, other.shortOpen));
    const opensDown = times(openingDown, after.shortDown);
    const goesDown = plus(
      opensDown,
      times(ofKind<GapSums>(aboveRow + offset, kind).shortDown, after.shortDown),
    );
    openedDown = plus(openedDown, opensDown);
    goneDown = plus(goneDown, goesDown);
    uses.shortOpen = plus(uses.shortOpen, opensDown);
    uses.shortStay = plus(uses.shortStay, goesDown);

    const opener = at<GapSums>(forwardRow, index).opensAcross;
    const across = ofKind<GapSums>(forwardRow + offset, kind).shortAcross;
    const opensAcross = times(
      times(before(leftOpener, opener, set), times(other.shortStart, own.shortOpen)),
      after.shortAcross,
    );
    const goesAcross = plus(opensAcross, times(before(leftAcross, across, set), after.shortAcross));
    leftOpener = opener;
    leftAcross = across;
    openedAcross = plus(openedAcross, opensAcross);
    goneAcross = plus(goneAcross, goesAcross);
    uses.shortStart = plus(uses.shortStart, opensAcross);
    uses.shortExtend = plus(uses.shortExtend, goesAcross);
  }
  store<f32>(ownUses, sumOfLanes(openedDown));
  store<f32>(ownUses, sumOfLanes(goneDown), 8);
  store<f32>(ownUses, sumOfLanes(openedAcross), 16);
  store<f32>(ownUses, sumOfLanes(goneAcross), 24);
}
