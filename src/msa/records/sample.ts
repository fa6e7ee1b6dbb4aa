/** At most `count` items, evenly spaced from the first on. */
export function evenSample<Item>(items: readonly Item[], count: number): Item[] {
  const length = Math.min(items.length, count);
  return Array.from({ length }, (_, n) => items[Math.floor((n * items.length) / length)]);
}
