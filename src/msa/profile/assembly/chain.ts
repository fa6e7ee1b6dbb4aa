import { at } from '../../assembly/structs';

@unmanaged
export class Match {
  x: i32;
  y: i32;
  weight: f32;
}

/** The best chain that ends in a match. Matches are numbered from 1, and 0 stands for none. */
@unmanaged
class Link {
  sum: f32;
  previous: u32;
}

/** What a shift of the frame costs at one place of a side, and the column by which its frame is counted. */
@unmanaged
class Site {
  shiftCost: f32;
  column: i32;
}

@unmanaged
class Column {
  /** The latest match in the column before this one. */
  latest: u32;
  /** For each reading frame, a Fenwick tree of the best match among those in earlier rows and up to each column. */
  best0: u32;
  best1: u32;
  best2: u32;
}

function nodeAt(columns: usize, y: u32, frame: u32): usize {
  return columns + y * offsetof<Column>() + offsetof<Column>('best0') + (frame << 2);
}

function sumAt(links: usize, match: u32): f32 {
  return at<Link>(links, match).sum;
}

function frameOf(match: Match, sites: usize, width: u32): u32 {
  if (!sites) return 0;
  return <u32>(at<Site>(sites, width + match.x).column + 2 * at<Site>(sites, match.y).column) % 3;
}

function bestBefore(links: usize, columns: usize, column: u32, frame: u32): u32 {
  let before: u32 = 0;
  for (let y = column; y > 0; y &= y - 1) {
    const best = load<u32>(nodeAt(columns, y, frame));
    if (sumAt(links, best) > sumAt(links, before)) before = best;
  }
  return before;
}

/**
 * Finds the chain with the greatest weight among matches in rising order. Each break in it costs `breakCost`. If
 * there are `sites`, the second side's and then the first's, a break that shifts the frame also costs theirs. It lists
 * the matches' indices backwards from `end`, and returns their number. `links` has room for `count` + 1, and `columns`
 * for `width` + 1.
 */
export function chainMatches(
  end: usize,
  matches: usize,
  count: u32,
  width: u32,
  breakCost: f64,
  sites: usize,
  links: usize,
  columns: usize,
): u32 {
  memory.fill(links, 0, offsetof<Link>());
  memory.fill(columns, 0, (width + 1) * offsetof<Column>());
  const frames: u32 = sites ? 3 : 1;
  let last: u32 = 0;
  for (let start: u32 = 0, next: u32 = 0; start < count; start = next) {
    const x = at<Match>(matches, start).x;
    for (; next < count && at<Match>(matches, next).x == x; next++) {
      const match = at<Match>(matches, next);
      const shiftCost: f64 = sites
        ? at<Site>(sites, match.y).shiftCost + at<Site>(sites, width + x).shiftCost
        : 0;
      const ownFrame = frameOf(match, sites, width);
      let before: u32 = 0;
      let sum: f64 = 0;
      for (let frame: u32 = 0; frame < frames; frame++) {
        const best = bestBefore(links, columns, match.y, frame);
        const broken = <f64>sumAt(links, best) - breakCost - (frame == ownFrame ? 0 : shiftCost);
        if (broken < sum) continue;
        before = best;
        sum = broken;
      }
      const diagonal = at<Column>(columns, match.y).latest;
      if (diagonal > 0 && at<Match>(matches, diagonal - 1).x == x - 1 && <f64>sumAt(links, diagonal) > sum) {
        before = diagonal;
        sum = sumAt(links, diagonal);
      }
      at<Link>(links, next + 1).previous = before;
      at<Link>(links, next + 1).sum = <f32>(sum + <f64>match.weight);
    }
    for (let n = start + 1; n <= next; n++) {
      const match = at<Match>(matches, n - 1);
      const sum = sumAt(links, n);
      const frame = frameOf(match, sites, width);
      at<Column>(columns, match.y + 1).latest = n;
      if (!sites && sum <= sumAt(links, at<Link>(links, n).previous)) continue;
      if (sum > sumAt(links, last)) last = n;
      // A node that holds a better match has only such nodes above it.
      for (
        let y: u32 = match.y + 1;
        y <= width && sum > sumAt(links, load<u32>(nodeAt(columns, y, frame)));
        y += y & (0 - y)
      )
        store<u32>(nodeAt(columns, y, frame), n);
    }
  }
  let length: u32 = 0;
  for (let n = last; n > 0; n = at<Link>(links, n).previous) store<u32>(end - (++length << 2), n - 1);
  return length;
}
