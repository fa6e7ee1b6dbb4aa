// Checks that an alignment is optimal, by a certificate that it does not trust. docs/certificates.md has the argument.
// This folder imports nothing from outside itself, so a fault in the prover cannot hide in it.
import { checkTree } from './branches.js';
import { type Certificate, type Claim, Refusal } from './certificate.js';
import { asPart, type Check, type Family, familyOf, pointsOf } from './family.js';
import { mostPointsWithout, readOverlap } from './pieces.js';
import { search } from './search.js';
import { fillTables } from './tables.js';

/** A false claim leaves room for very many alignments, and so narrow a beam soon finds one of them. */
const BEAM = 8;

export const isFalse = (): Refusal => new Refusal('the certificate is false: a better alignment exists');

/** Ends only if no alignment of the family earns more than the claim's points. */
function* checkClaim(family: Family, claim: Claim, fewCells?: number): Check {
  if ('tree' in claim) return yield* checkTree(family, claim.tree, claim.points);
  if ('snapshots' in claim) {
    const lattice = yield* fillTables(family, claim, claim.points + 1, { fewCells });
    if (lattice && ((yield* search(lattice, { beam: BEAM })) || (yield* search(lattice)))) throw isFalse();
    return;
  }
  const { anchors, pieces, points } = yield* readOverlap(family, claim);
  const withAnchor = claim.pieces[0].points + claim.pieces[1].points - points;
  if (withAnchor > claim.points || (yield* mostPointsWithout(family, anchors)) > claim.points)
    throw new Refusal('the certificate proves nothing: its pieces leave room for a better alignment');
  for (const side of [0, 1]) yield* asPart(side, 2, checkClaim(pieces[side], claim.pieces[side], fewCells));
}

/** Where each of the certificate's sequences has letters. Rows go by their letters alone, and equal ones by their order. */
function matchRows(sequences: readonly string[], rows: readonly string[]): Uint8Array[] {
  if (rows.length !== sequences.length)
    throw new Refusal(
      `the certificate is for ${sequences.length} sequences, and the alignment has ${rows.length}`,
    );
  if (rows.some((row) => row.length !== rows[0].length)) throw new Refusal('the rows differ in length');
  const unmatched = new Map(sequences.map((letters): [string, number[]] => [letters, []]));
  for (let i = sequences.length - 1; i >= 0; i--) unmatched.get(sequences[i])!.push(i);
  const filled = new Array<Uint8Array>(rows.length);
  rows.forEach((row, n) => {
    const i = unmatched.get(row.replaceAll('-', '').replace(/[a-z]+/g, (run) => run.toUpperCase()))?.pop();
    if (i === undefined) throw new Refusal(`row ${n + 1} is not one of the certificate's sequences`);
    filled[i] = new Uint8Array(row.length).map((_, column) => Number(row[column] !== '-'));
  });
  return filled;
}

/**
 * Returns the alignment's score if none has a higher one, and otherwise throws a `Refusal`.
 * Tables of more than `fewCells` cells are narrowed before they are kept.
 */
export function* check(
  { sequences, scoring, claim }: Certificate,
  rows: readonly string[],
  fewCells?: number,
): Check<number> {
  const filled = matchRows(sequences, rows);
  const family = familyOf(sequences, scoring);
  const points = yield* pointsOf(family, filled);
  const [score, claimed] = [points, claim.points].map((each) => each / scoring.pointsPerScore);
  if (points !== claim.points)
    throw new Refusal(`the alignment scores ${score}, but the certificate is for an optimum of ${claimed}`);
  yield* checkClaim(family, claim, fewCells);
  return score;
}
