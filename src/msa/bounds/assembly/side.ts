import { Sequence } from './family';
import { FAR } from './lanes';
import { create, createList, List } from './memory';
import { Share } from './share';
import { Triple } from './triple';

/**
 * One triple's view of the labels that the swept letter can take against one other sequence:
 * matched to position y, or unmatched at y. Every path takes exactly one. The lists run along y.
 */
@unmanaged
export class Side {
  triple: Triple;
  share: Share;
  /** Its weight and that of the sides before it in its group. */
  weightSoFar: f32;
  /** The tiles that the triple's layer spans. */
  from: i32;
  to: i32;
  /** Min-marginals: the cheapest whole path with the label. FAR outside the span. */
  matched: List<i32>;
  unmatched: List<i32>;
  /** What averaging added to each label's cost. */
  matchedShift: List<i32>;
  unmatchedShift: List<i32>;
  /** The least that a label at y costs the pair's other triples, above their optima. */
  elsewhere: List<i32>;
}

export function createSide(triple: Triple, share: Share, other: Sequence): Side {
  const side = create<Side>();
  const positions = other.tiles * 4;
  side.triple = triple;
  side.share = share;
  side.matched = createList<i32>(positions);
  side.unmatched = createList<i32>(positions);
  side.matchedShift = createList<i32>(positions);
  side.unmatchedShift = createList<i32>(positions);
  side.elsewhere = createList<i32>(positions);
  side.matched.fill(FAR, 0, positions);
  side.unmatched.fill(FAR, 0, positions);
  return side;
}
