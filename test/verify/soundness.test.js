// True certificates pass. However one is altered or made up, no alignment below the exhaustive optimum does.
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { align, InputError, verify } from '#exalign/index';
import { scoringOf as certifiedScoring, writeCertificate } from '#exalign/msa/certificate/write';
import { fixedRandom } from '#exalign/random';
import { MAX_POINTS, pairsOf, range, readCertificate, Refusal } from '#exalign/verify/certificate';
import { check } from '#exalign/verify/check';
import { familyOf } from '#exalign/verify/family';
import { search } from '#exalign/verify/search';
import { fillTables } from '#exalign/verify/tables';
import { named, relatives, seeded } from '../msa/proof/families.js';
import { optimalScore, rescore } from '../msa/proof/oracle.js';
import {
  bestTwo,
  finished,
  matrixScoring,
  proveWithFindings,
  underListedScores,
  underMatrix,
  unshifted,
} from './problems.js';

/** Tiny tables are narrowed only if they are told to be. */
const NARROWED = 0;

function accepts(certificate, rows, fewCells) {
  try {
    finished(check(certificate, rows, fewCells));
    return true;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return false;
  }
}

const claiming = (certificate, { score }) => ({
  ...certificate,
  claim: { ...certificate.claim, points: 2 * score },
});
const throughBytes = async (certificate) => readCertificate(gunzipSync(await writeCertificate(certificate)));
const diceOf = (seed) => {
  const random = fixedRandom(seed);
  return (sides) => Math.floor(random() * sides);
};

test.for([
  ['a matrix', underMatrix, ({ snapshots }) => snapshots?.[1]?.some(({ length }) => length > 0)],
  ['listed scores', underListedScores, ({ tree }) => tree?.children],
])(
  'under %s a certificate passes any optimal alignment, and cannot claim the next best',
  async ([, problems, isRich]) => {
    let rich = 0;
    const holds = async (problem) => {
      const { rows, certificate: bytes } = await proveWithFindings(problem, { certificate: true });
      const { best, second } = bestTwo(problem.strings, problem.scoring);
      const certificate = readCertificate(gunzipSync(bytes));
      expect((await verify(named(rows), bytes)).score - best.score).toBe(0);
      expect(accepts(certificate, best.rows.toReversed(), NARROWED)).toBe(true);
      if (isRich(certificate.claim)) rich++;
      if (!second) return;
      expect(accepts(certificate, second.rows)).toBe(false);
      for (const fewCells of [undefined, NARROWED])
        expect(accepts(claiming(certificate, second), second.rows, fewCells)).toBe(false);
    };
    await fc.assert(fc.asyncProperty(problems(), holds), seeded(25));
    expect(rich).toBeGreaterThan(0);
  },
);

/** Any shifts leave the search exact, so these must pass the optimum too. */
function anyShifts(lengths, roll, size = [3, 60, 8000][roll(3)]) {
  const zigzag = (number) => (number < 0 ? -2 * number - 1 : 2 * number);
  const block = (i, j) =>
    Uint8Array.from(
      range(roll(3 * (lengths[i] + 1) * (lengths[j] + 1) + 1)).flatMap(() => {
        const code = zigzag(roll(2 * size) - size);
        return code === 0
          ? [0, 2]
          : [0, 7, 14, 21].map((bits) => ((code >> bits) & 127) + (bits < 21 ? 128 : 0));
      }),
    );
  const snapshot = () =>
    [...pairsOf(lengths.length)].flatMap(([i, j]) => range(lengths.length - 3).map(() => block(i, j)));
  return { scale: 1 + roll(16), snapshots: range(1 + roll(3)).map(snapshot) };
}

function anyTree(lengths, roll, depth = 0) {
  const letters = (count) => {
    const sequences = range(lengths.length);
    return range(count)
      .map(() => sequences.splice(roll(sequences.length), 1)[0])
      .map((i) => [i, roll(lengths[i])]);
  };
  const price = () => roll(2 ** (18 + roll(10)));
  if (depth < 4 && roll(3) > 0)
    return { letters: letters(2), children: [0, 1].map(() => anyTree(lengths, roll, depth + 1)) };
  return {
    triangles: range(roll(3)).map(() => ({ letters: letters(3), price: price() })),
    branchPrices: range(depth).map(price),
  };
}

test('made-up shifts pass the optimum alone, and made-up prices never pass the next best', async () => {
  const holds = async ({ strings, scoring, objective }, seed) => {
    const { best, second } = bestTwo(strings, scoring);
    const [lengths, roll] = [strings.map(({ length }) => length), diceOf(seed)];
    const problem = { sequences: strings, scoring: certifiedScoring(await objective(), strings) };
    const shifted = await throughBytes(claiming({ ...problem, claim: anyShifts(lengths, roll) }, best));
    const priced = await throughBytes(
      claiming({ ...problem, claim: { tree: anyTree(lengths, roll) } }, best),
    );
    for (const fewCells of [undefined, NARROWED]) {
      expect(accepts(shifted, best.rows, fewCells)).toBe(true);
      if (second) expect(accepts(claiming(shifted, second), second.rows, fewCells)).toBe(false);
    }
    if (second) expect(accepts(claiming(priced, second), second.rows)).toBe(false);
  };
  await fc.assert(fc.asyncProperty(underMatrix([3, 3, 4, 4, 5]), fc.nat(), holds), seeded(30));
});

test('points and shifts at the ends of their ranges never pass the next best', async () => {
  let passed = 0;
  const holds = async (count, seed) => {
    const roll = diceOf(seed);
    const extreme = () => [0, 1, MAX_POINTS - 1, MAX_POINTS][roll(4)];
    const sequences = range(count).map(() =>
      range(1 + roll(9 - count))
        .map(() => 'ACGT'[roll(4)])
        .join(''),
    );
    const entries = range(256).map(() => extreme() * (1 - 2 * roll(2)));
    const match = (a, b) => entries[a.charCodeAt(0) + b.charCodeAt(0)];
    const [open, extend, endOpen, endExtend] = range(4).map(extreme);
    const { best, second } = bestTwo(sequences, {
      match: (a, b) => match(a, b) / 2,
      gapOpen: open / 2,
      gapExtend: extend / 2,
      endGapOpen: endOpen / 2,
      endGapExtend: endExtend / 2,
    });
    const scoring = matrixScoring(match, { open, extend, endOpen, endExtend });
    const claim = anyShifts(
      sequences.map(({ length }) => length),
      roll,
      2 ** (22 + roll(3)),
    );
    const certificate = await throughBytes(claiming({ sequences, scoring, claim }, best));
    for (const fewCells of [undefined, NARROWED]) {
      passed += Number(accepts(certificate, best.rows, fewCells));
      if (second) expect(accepts(claiming(certificate, second), second.rows, fewCells)).toBe(false);
    }
  };
  await fc.assert(fc.asyncProperty(fc.constantFrom(3, 4, 4), fc.nat(), holds), seeded(25));
  expect(passed).toBeGreaterThan(25);
});

// These are too long for an exhaustive search, and long enough for tiles and bands to drop most cells.
test('no pruning step loses an alignment that just reaches the target', async () => {
  const holds = async ([count, length], preset, seed) => {
    const family = named(relatives(seed, count, length));
    const proven = await align(family, { preset, certificate: true, prove: true, threads: 1 });
    const { sequences, scoring, claim } = readCertificate(gunzipSync(proven.certificate));
    const madeUp = anyShifts(
      sequences.map(({ length }) => length),
      diceOf(seed),
      3,
    );
    for (const shifts of claim.snapshots ? [claim, madeUp] : [madeUp]) {
      const lattice = finished(
        fillTables(familyOf(sequences, scoring), shifts, claim.points, { fewCells: NARROWED }),
      );
      expect(finished(search(lattice))).toBe(true);
    }
  };
  const [shapes, presets] = [fc.constantFrom([3, 60], [4, 30]), fc.constantFrom('pam250', 'paper')];
  await fc.assert(fc.asyncProperty(shapes, presets, fc.integer({ min: 1, max: 1e6 }), holds), seeded(8));
});

/** Cuts an alignment between two of its full columns. */
function anyCut(rows, roll) {
  const columns = range(rows[0].length).map((column) => rows.map((row) => Number(row[column] !== '-')));
  const full = range(columns.length).filter((column) => !columns[column].includes(0));
  if (full.length === 0) return undefined;
  const [first, last] = [roll(full.length), roll(full.length)].sort((a, b) => a - b).map((n) => full[n]);
  const overlap = columns
    .slice(first, last + 1)
    .map((filled) => ({ filled, penalty: filled.includes(0) ? 0 : 1 + roll(30) }));
  const starts = rows.map((row) => row.slice(0, first).replaceAll('-', '').length);
  return {
    starts,
    overlap,
    parts: [rows.map((row) => row.slice(0, last + 1)), rows.map((row) => row.slice(first))],
  };
}

test('made-up cuts sometimes pass the optimum, and never the next best', async () => {
  let passed = 0;
  const holds = async ({ strings, scoring, objective }, seed) => {
    const { best, second } = bestTwo(strings, scoring);
    const roll = diceOf(seed);
    const problem = { sequences: strings, scoring: certifiedScoring(await objective(), strings) };
    for (const alignment of [best, second, second]) {
      const cut = alignment && anyCut(alignment.rows, roll);
      if (!cut) continue;
      // The pieces claim what the alignment's own parts earn, so the sum is right and only the arguments can fail.
      const pieces = cut.parts.map((part) => ({
        points: 2 * rescore(part, scoring),
        ...unshifted(part.length),
      }));
      const isPassed = accepts(
        await throughBytes(claiming({ ...problem, claim: { ...cut, pieces } }, alignment)),
        alignment.rows,
      );
      if (alignment === best) passed += Number(isPassed);
      else expect(isPassed).toBe(false);
    }
  };
  await fc.assert(fc.asyncProperty(underMatrix([3, 3, 4]), fc.nat(), holds), seeded(60));
  expect(passed).toBeGreaterThan(5);
});

/** The oracle's form of whatever scoring a certificate has come to hold. */
function oracleScoring({ sequences, scoring: { gaps, matches, pointsPerScore, isListed } }) {
  let letters = 0;
  const strings = sequences.map((text) =>
    [...text].map((letter) => (isListed ? letters++ : letter.charCodeAt(0))),
  );
  const match = (a, b) =>
    matches[a][matches[a].findIndex((entry, at) => at % 2 === 0 && entry === b) + 1 || -1] ?? 0;
  const scoring = {
    match,
    gapOpen: gaps.open,
    gapExtend: gaps.extend,
    endGapOpen: gaps.endOpen,
    endGapExtend: gaps.endExtend,
  };
  return optimalScore(strings, scoring) / pointsPerScore;
}

test('altered bytes get a refusal, or pass only what is optimal under the scoring that they now hold', async () => {
  let refused = 0;
  const holds = async (problem, seed) => {
    const { best, second = best } = bestTwo(problem.strings, problem.scoring);
    const { certificate } = await proveWithFindings(problem, { certificate: true });
    const forged = await writeCertificate(claiming(readCertificate(gunzipSync(certificate)), second));
    const roll = diceOf(seed);
    for (let trial = 0; trial < 30; trial++) {
      const [packed, { rows }] = trial % 3 === 0 ? [certificate, best] : [forged, second];
      const bytes = [...gunzipSync(packed)];
      for (let edits = 1 + roll(2); edits > 0; edits--)
        bytes.splice(
          bytes.length - 1 - roll(1 + roll(bytes.length)),
          Number(roll(5) > 0),
          ...(roll(5) > 0 ? [roll(2 ** (1 + roll(8)))] : []),
        );
      const result = await verify(named(rows), gzipSync(Uint8Array.from(bytes))).catch((error) => error);
      if (result instanceof InputError) refused++;
      else expect(result.score - oracleScoring(readCertificate(Uint8Array.from(bytes)))).toBe(0);
    }
  };
  await fc.assert(
    fc.asyncProperty(fc.oneof(underMatrix([2, 3, 4]), underListedScores()), fc.nat(), holds),
    seeded(12),
  );
  expect(refused).toBeGreaterThan(180);
});
