import { GAP, type Sequence, type SequenceType } from '../sequence.js';

// The residue groups of Clustal W (Thompson, Higgins and Gibson 1994).
const STRONG_GROUPS = 'STA NEQK NHQK NDEQ QHRK MILV MILF HY FYW'.split(' ');
const WEAK_GROUPS = 'CSA ATV SAG STNK STPA SGND SNDEQK NDEQHK NEQHRK FVLIM HFY'.split(' ');

/** One mark a column: `*` identical, `:` strongly similar, `.` weakly similar, or a space. */
export function conservationMarks(rows: readonly Sequence[], type: SequenceType): string {
  return Array.from(rows[0].letters, (_, column) => {
    if (rows.some(({ letters }) => letters[column] === GAP)) return ' ';
    const letters = [...new Set(rows.map((row) => row.letters[column].toUpperCase()))];
    const holdsAll = (group: string): boolean => letters.every((letter) => group.includes(letter));
    if (letters.length === 1) return '*';
    if (type === 'dna') return ' ';
    if (STRONG_GROUPS.some(holdsAll)) return ':';
    return WEAK_GROUPS.some(holdsAll) ? '.' : ' ';
  }).join('');
}
