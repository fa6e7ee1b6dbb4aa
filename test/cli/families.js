export const SMALL_FAMILY = '>a first\nMKVLAEWQRSTHYFPL\n>b\nMKVHLAEWQRTHYFPL\n>c\nGMKILSDWQRSTYFP\n';

/** Unrelated proteins, which no test will wait to see proven. */
export function hardFamily(count = 9, length = 150) {
  let state = 1;
  const letter = () => 'ACDEFGHIKLMNPQRSTVWY'[(state = (state * 48_271) % (2 ** 31 - 1)) % 20];
  return Array.from({ length: count }, (_, i) => `>s${i}\n${Array.from({ length }, letter).join('')}\n`).join(
    '',
  );
}
