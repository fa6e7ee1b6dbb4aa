const ELLIPSIS = '…';

function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** Shortens labels by leaving out what they have in common, so that they can still be told apart. */
export class ShortLabels {
  private readonly sorted: string[];
  /** How long a start each of `sorted` shares with the next. */
  private readonly shared: number[];
  private readonly known = new Map<string, string>();
  private room = Infinity;

  constructor(labels: readonly string[]) {
    this.sorted = labels.toSorted();
    this.shared = this.sorted.slice(1).map((label, i) => sharedLength(label, this.sorted[i]));
  }

  /** In at most `room` characters. */
  of(label: string, room: number): string {
    if (label.length <= room) return label;
    if (room !== this.room) this.known.clear();
    this.room = room;
    if (!this.known.has(label)) this.known.set(label, shortened(label, this.forksOf(label), room));
    return this.known.get(label)!;
  }

  /** The places at which other labels part from this one, in ascending order. */
  private forksOf(label: string): number[] {
    const place = this.sorted.indexOf(label);
    const forks = new Set<number>();
    for (const others of [this.shared.slice(place), this.shared.slice(0, place).reverse()]) {
      let least = Infinity;
      for (const length of others) forks.add((least = Math.min(least, length)));
    }
    return [...forks].sort((a, b) => a - b);
  }
}

/** Keeps as much as fits round the start and round each fork. */
function shortened(label: string, forks: readonly number[], room: number): string {
  const anchors = [0, ...forks];
  const distances = label.split('').map((_, x) => Math.min(...anchors.map((anchor) => Math.abs(anchor - x))));
  let kept = '';
  for (let reach = room; reach >= 0; reach--) {
    const isLeftOut = (x: number): boolean => distances[x] > reach;
    kept = distances.map((_, x) => (isLeftOut(x) ? (isLeftOut(x - 1) ? '' : ELLIPSIS) : label[x])).join('');
    if (kept.length <= room) return kept;
  }
  // The last forks tell it from its closest relatives.
  return ELLIPSIS + kept.slice(kept.length - room + 1);
}
