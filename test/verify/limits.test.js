// Certificates that would take the checker too much memory or time, and the progress of a long check.
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { align, verify } from '#exalign/index';
import { findsBetter } from '#exalign/msa/certificate/refute';
import { writeCertificate } from '#exalign/msa/certificate/write';
import { MAX_SNAPSHOTS, range, readCertificate } from '#exalign/verify/certificate';
import { check } from '#exalign/verify/check';
import { familyOf, pointsOf } from '#exalign/verify/family';
import { search } from '#exalign/verify/search';
import { fillTables } from '#exalign/verify/tables';
import { evolveFamily } from '../../scripts/bench/evolve.js';
import { named, relatives } from '../msa/proof/families.js';
import { finished, matrixScoring, unshifted } from './problems.js';

const BY_PAIRS = { tree: { triangles: [], branchPrices: [] } };

const flushLeft = (sequences) => {
  const width = Math.max(...sequences.map(({ length }) => length));
  return sequences.map((letters) => letters.padEnd(width, '-'));
};

/** Claims that the sequences are best left as they are. */
function claimAsGiven(sequences, scoring, argument) {
  const filled = flushLeft(sequences).map((row) => Array.from(row, (letter) => Number(letter !== '-')));
  const points = finished(pointsOf(familyOf(sequences, scoring), filled));
  return { sequences, scoring, claim: { points, ...argument } };
}

const verifyAsGiven = async (certificate) =>
  verify(named(flushLeft(certificate.sequences)), await writeCertificate(certificate));

test('a matrix must be symmetric, or the order of the sequences in the file would change the score', async () => {
  const scoring = matrixScoring((a, b) => (a < b ? 2 : -2));
  await expect(verifyAsGiven(claimAsGiven(['AA', 'CC'], scoring, BY_PAIRS))).rejects.toThrow(/not symmetric/);
});

test('cuts and branches that nest too deep are refused as they are read', async () => {
  const nested = (depth, innermost, wrap) => range(depth).reduce(wrap, innermost);
  const whole = { points: 0, ...BY_PAIRS };
  const overlap = [{ penalty: 1, filled: [1, 1] }];
  const cuts = nested(66, whole, (inner) => ({ points: 0, starts: [0, 0], overlap, pieces: [inner, whole] }));
  const letters = [0, 1].map((i) => [i, 0]);
  const tree = nested(1002, BY_PAIRS.tree, (inner) => ({ letters, children: [inner, BY_PAIRS.tree] }));
  for (const [argument, cause] of [
    [cuts, /too large to check: its pieces/],
    [{ tree }, /too large to check: its branches/],
  ])
    await expect(verifyAsGiven(claimAsGiven(['A', 'A'], matrixScoring(), argument))).rejects.toThrow(cause);
});

test('tables that would pass the memory are refused before any is filled', () => {
  // Matches are best avoided and gaps are free, so nothing is ruled out.
  const sequences = range(100).map(() => 'A'.repeat(19));
  const certificate = claimAsGiven(
    sequences,
    matrixScoring(() => -1),
    unshifted(100),
  );
  expect(() => {
    for (const { stage } of check(certificate, sequences)) expect(stage).not.toMatch(/three-way/);
  }).toThrow(/too large to check: its tables/);
});

test('a list of snapshots that is empty or too long is refused as it is read', async () => {
  for (const count of [0, MAX_SNAPSHOTS + 1]) {
    const argument = { scale: 1, snapshots: range(count).flatMap(() => unshifted(4).snapshots) };
    const certificate = claimAsGiven(['A', 'A', 'A', 'A'], matrixScoring(), argument);
    await expect(verifyAsGiven(certificate)).rejects.toThrow(`damaged: ${count} is not between 1 and`);
  }
});

test('tables that are too large under the last shifts fit after an earlier snapshot, which then guides the search', async () => {
  const proven = await align(named(relatives(5, 5, 40)), { certificate: true, prove: true, threads: 1 });
  const { sequences, scoring, claim } = readCertificate(gunzipSync(proven.certificate));
  // Shifts that belong to another triple are as bad as stale ones.
  const [good] = claim.snapshots;
  const stale = good.map((_, n) => good[n ^ 1]);
  const fill = (snapshots) =>
    finished(
      fillTables(familyOf(sequences, scoring), { ...claim, snapshots }, claim.points, { maxBytes: 2 ** 22 }),
    );
  expect(() => fill([stale])).toThrow(/too large to check: its tables/);
  const edgesOf = (lattice) => {
    let edges = 0;
    expect(finished(search(lattice, { onEdge: () => edges++ }))).toBe(true);
    return edges;
  };
  expect(edgesOf(fill([good, stale]))).toBeLessThan(2 * edgesOf(fill([good])));
});

test('a node with 2^40 columns to try, none of which leads on, ends the search', () => {
  // Half of the factors want the last sequence to advance, and the others want it to stay.
  const factors = range(1000).map((n) => ({
    indices: [40],
    rate: (positions, last, points) => points.set(n % 2 ? [0, -1] : [-1, 0]),
  }));
  const lattice = { lengths: range(41).map(() => 1), factors, target: 0 };
  expect(() => finished(search(lattice))).toThrow(/too large to check: its search/);
});

test('a search takes positions beyond 2^15', () => {
  const sequences = [`${'A'.repeat(33000)}CG`, 'GT', 'TC'];
  const scoring = matrixScoring((a, b) => (a === b ? 10 : -20), { open: 1, endOpen: 1 });
  const certificate = claimAsGiven(sequences, scoring, unshifted(3));
  expect(() => finished(check(certificate, flushLeft(sequences)))).toThrow(/a better alignment exists/);
});

test('a claim for a poor alignment is refuted by a beam, and the true claim is not', async () => {
  const sequences = relatives(7, 5, 30);
  const { certificate: bytes } = await align(named(sequences), {
    certificate: true,
    prove: true,
    threads: 1,
  });
  const certificate = readCertificate(gunzipSync(bytes));
  const { points, ...shifts } = certificate.claim;
  const forged = claimAsGiven(certificate.sequences, certificate.scoring, shifts);
  expect(forged.claim.points).toBeLessThan(points);
  expect([forged, certificate].map((each) => finished(findsBetter(each)))).toEqual([true, false]);
  let searchSteps = 0;
  expect(() => {
    for (const { stage } of check(forged, flushLeft(forged.sequences)))
      searchSteps += Number(stage === 'search');
  }).toThrow(/a better alignment exists/);
  expect(searchSteps).toBeLessThan(10);
});

test('the check of one long pair shows progress, and can be stopped', async () => {
  const pair = evolveFamily({ type: 'dna', count: 2, length: 1500, divergence: 0.1 });
  const { alignment, certificate } = await align(pair, { certificate: true, threads: 1 });
  const rows = alignment.map(({ letters }) => letters);
  const steps = [...check(readCertificate(gunzipSync(certificate)), rows)];
  const tenths = steps.filter(({ stage }) => stage === 'pairs').map(({ share }) => Math.floor(10 * share));
  expect(new Set(tenths)).toEqual(new Set(range(10)));
  await expect(verify(alignment, certificate, { signal: AbortSignal.abort() })).rejects.toThrow(/aborted/);
});
