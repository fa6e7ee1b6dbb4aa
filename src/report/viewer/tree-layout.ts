import type { NewickNode } from '../../formats/newick.js';
import { picture } from '../dom.js';

/** `x` runs from 0 at the root to 1, and `y` counts rows. */
interface Point {
  x: number;
  y: number;
  parent?: Point;
  isLeaf: boolean;
}

/** A tree with one leaf on each row. Nothing recurses, since a guide tree can be as deep as it is wide. */
export class TreeLayout {
  private readonly points: Point[] = [];

  constructor(root: NewickNode) {
    for (const stack: [NewickNode, Point?][] = [[root]]; stack.length > 0;) {
      const [{ length = 1, children }, parent] = stack.pop()!;
      const x = parent ? parent.x + Math.max(length, 0) : 0;
      const point: Point = { x, y: 0, parent, isLeaf: children.length === 0 };
      this.points.push(point);
      for (const child of children.toReversed()) stack.push([child, point]);
    }
    this.points.filter(({ isLeaf }) => isLeaf).forEach((leaf, row) => (leaf.y = row + 0.5));
    const depth = this.points.reduce((deepest, { x }) => Math.max(deepest, x), 0) || 1;
    const lastChildren = new Map<Point, Point>();
    for (const point of this.points.toReversed()) {
      point.x /= depth;
      if (!point.parent) break;
      if (!lastChildren.has(point.parent)) lastChildren.set(point.parent, point);
      point.parent.y = (point.y + lastChildren.get(point.parent)!.y) / 2;
    }
  }

  /** The branches that pass through some rows. */
  draw(top: number, rowCount: number): SVGElement {
    const within = (y: number): number => Math.min(Math.max(y - top, -1), rowCount + 1);
    let [branches, leaders] = ['', ''];
    for (const { x, y, parent, isLeaf } of this.points) {
      if (!parent || Math.max(y, parent.y) < top || Math.min(y, parent.y) > top + rowCount) continue;
      branches += `M${parent.x} ${within(parent.y)}V${within(y)}H${x}`;
      if (isLeaf) leaders += `M${x} ${within(y)}H1`;
    }
    return picture([0, 0, 1, rowCount], { leaders, branches });
  }
}
