import { GAP, type Sequence, type SequenceType } from '../sequence.js';

// The residue groups of Clustal W (Thompson, Higgins and Gibson 1994).
const STRONG_GROUPS = 'STA NEQK NHQK NDEQ QHRK MILV MILF HY FYW'.split(' ');
const WEAK_GROUPS = 'CSA ATV SAG STNK STPA SGND SNDEQK NDEQHK NEQHRK FVLIM HFY'.split(' ');

/** One mark a column: `*` identical, `:` strongly similar, `.` weakly similar, or a space. */
export function conservationMarks(rows: readonly Sequence[], type: SequenceType): string {
  const upperCased = rows.map(({ letters }) => letters.toUpperCase());
  return Array.from(upperCased[0], (_, column) => {
    const letters = [...new Set(upperCased.map((row) => row[column]))];
    const holdsAll = (group: string): boolean => letters.every((letter) => group.includes(letter));
    if (letters.includes(GAP)) return ' ';
    if (letters.length === 1) return '*';
    if (type === 'dna') return ' ';
    if (STRONG_GROUPS.some(holdsAll)) return ':';
    return WEAK_GROUPS.some(holdsAll) ? '.' : ' ';
  }).join('');
}
