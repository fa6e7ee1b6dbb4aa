/** Replaces each ASCII byte by its entry in a table of 128. It works on whole vectors, so it may pass `length`. */
export function translateBytes(bytes: usize, length: usize, table: usize): void {
  for (const end = bytes + length; bytes < end; bytes += 16) {
    let indices = v128.load(bytes);
    let entries = i8x16.splat(0);
    // A swizzle looks up 16 entries, and gives 0 for any other index.
    for (let part: usize = 0; part < 128; part += 16) {
      entries = v128.or(entries, i8x16.swizzle(v128.load(table + part), indices));
      indices = i8x16.sub(indices, i8x16.splat(16));
    }
    v128.store(bytes, entries);
  }
}
