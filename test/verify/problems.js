// Small random problems, with what exhaustive search says of them.
import fc from 'fast-check';
import { findingsOf } from '#exalign/msa/certificate/findings';
import { rowsOfLayout } from '#exalign/msa/layout';
import { Evidence } from '#exalign/msa/proof/evidence';
import { prove } from '#exalign/msa/proof/prove';
import { ProofState } from '#exalign/msa/proof/state';
import { SparseObjective } from '#exalign/msa/scoring/sparse-objective';
import { blocksPerSnapshot, MATRIX_SYMBOLS, range } from '#exalign/verify/certificate';
import { flushLeft } from '../msa/objectives.js';
import { anyFamily, scoringOf } from '../msa/proof/families.js';
import { advance, bestToGo, columnScore, movesFrom, startOf } from '../msa/proof/oracle.js';
import { objectiveOf } from '../msa/proof/stages.js';

const MAX_LENGTH = { 2: 14, 3: 8, 4: 4, 5: 3 };
const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';

export const underMatrix = (counts = [2, 3, 3, 4, 4, 5], maxLength = MAX_LENGTH) =>
  anyFamily(counts, maxLength).map(({ strings, options }) => ({
    strings,
    scoring: scoringOf(options),
    objective: () => objectiveOf(strings, options),
  }));

/** No letter comes twice, and scores that have nothing to do with one another make branch and cut branch. */
export const underListedScores = () =>
  fc
    .record({
      lengths: fc.constantFrom([5, 5, 4], [3, 3, 3, 3], [2, 2, 2, 2, 2]),
      weights: fc.array(fc.oneof(fc.constant(0), fc.integer({ min: -60, max: 100 })), {
        minLength: 97,
        maxLength: 97,
      }),
      extend: fc.nat(6),
      endExtend: fc.nat(6),
    })
    .map(({ lengths, weights, extend, endExtend }) => {
      let used = 0;
      const strings = lengths.map((length) => ALPHABET.slice(used, (used += length)));
      const points = (...letters) => {
        const [a, b] = letters.map((letter) => letter.charCodeAt(0)).sort();
        return weights[(a * 31 + b ** 2) % weights.length];
      };
      const gaps = { open: 0, extend, endOpen: 0, endExtend };
      const match = (i, x, j, y) => points(strings[i][x], strings[j][y]);
      return {
        strings,
        scoring: {
          match: (a, b) => points(a, b) / 2,
          gapOpen: 0,
          gapExtend: extend / 2,
          endGapOpen: 0,
          endGapExtend: endExtend / 2,
        },
        objective: () => SparseObjective.of({ lengths, gaps, match }),
      };
    });

/** Proves from a poor start, so that the methods have work to do, and sweeps before it searches. */
export async function proveWithFindings({ strings, objective }, request) {
  const state = new ProofState(await objective(), flushLeft(strings.map(({ length }) => length)));
  state.evidence = new Evidence();
  const search = {
    algorithm: 'pe2a',
    memoryBytes: 2 ** 30,
    threads: 1,
    tuning: { sweepsFirst: 6, noBeam: true, alwaysSnapshots: true },
  };
  await prove(state, { heuristic: 'shifted', effort: 'unlimited', search });
  return {
    rows: rowsOfLayout(state.layout, strings),
    ...(await findingsOf(state, strings, state.layout, { memoryBytes: 2 ** 30, ...request })),
  };
}

/** The alignments with the best score and with the best below that, if there is one. */
export function bestTwo(strings, scoring) {
  const toGo = bestToGo(strings, scoring);
  const optimum = toGo(startOf(strings), 0);
  const optionsAt = (positions, last) =>
    movesFrom(strings, positions).map((move) => {
      const next = advance(positions, move);
      const loss =
        toGo(positions, last) - columnScore(strings, scoring, positions, last, move) - toGo(next, move);
      return { move, next, loss };
    });
  const finish = (positions, last) => {
    const best = optionsAt(positions, last).find(({ loss }) => loss === 0);
    return best ? [best.move, ...finish(best.next, best.move)] : [];
  };
  // The second best follows an optimal alignment up to one column that loses.
  let second;
  const seen = new Set();
  (function visit(positions, moves) {
    const last = moves.at(-1) ?? 0;
    if (seen.size === seen.add(`${positions} ${last}`).size) return;
    for (const { move, next, loss } of optionsAt(positions, last)) {
      if (loss === 0) visit(next, [...moves, move]);
      else if (!(second?.loss <= loss)) second = { loss, moves: [...moves, move, ...finish(next, move)] };
    }
  })(startOf(strings), []);
  const rowsOf = (moves) =>
    strings.map((letters, i) => {
      let x = 0;
      return moves.map((move) => ((move >> i) & 1 ? letters[x++] : '-')).join('');
    });
  return {
    best: { score: optimum, rows: rowsOf(finish(startOf(strings), 0)) },
    second: second && { score: optimum - second.loss, rows: rowsOf(second.moves) },
  };
}

/** A certificate's scoring of A, C, G and T. Gaps that are not named are free. */
export function matrixScoring(match = () => 0, gaps = {}) {
  const matches = range(MATRIX_SYMBOLS).map((code) => {
    const a = String.fromCharCode(code);
    return Int32Array.from(
      'ACGT'.includes(a) ? [...'ACGT'].flatMap((b) => [b.charCodeAt(0), match(a, b)]) : [],
    );
  });
  const free = { open: 0, extend: 0, endOpen: 0, endExtend: 0 };
  return { pointsPerScore: 2, gaps: { ...free, ...gaps }, geneticCode: 0, isListed: false, matches };
}

export const unshifted = (count) => ({
  scale: 1,
  snapshots: [range(blocksPerSnapshot(count)).map(() => new Uint8Array(0))],
});

export function finished(check) {
  for (;;) {
    const { done, value } = check.next();
    if (done) return value;
  }
}
