import fc from 'fast-check';
import { expect, test } from 'vitest';
import { align, readSequences } from '#exalign/index';
import { anchorsOf, mostPointsWithout } from '#exalign/msa/bounds/banded/overlap';
import { layoutOfRows } from '#exalign/msa/layout';
import { proveSides } from '#exalign/msa/proof/pieces';
import { prove } from '#exalign/msa/proof/prove';
import { ProofState } from '#exalign/msa/proof/state';
import { layoutPoints } from '#exalign/msa/scoring/sum-of-pairs';
import { Meter } from '#exalign/runtime/meter';
import { evolveFamily } from '../../../scripts/bench/evolve.js';
import { needShared } from '../../helpers/needs.js';
import { allLayouts, anyObjective, flushLeft, isValidLayout } from '../objectives.js';
import { anyFamily, scoringOf, seeded } from './families.js';
import { advance, columnScore, movesFrom, optimalScore, startOf } from './oracle.js';
import { objectiveOf } from './stages.js';

const EXACTLY = {
  heuristic: 'shifted',
  effort: 'unlimited',
  search: { algorithm: 'pe2a', memoryBytes: 2 ** 30, threads: 1 },
};

/** The oracle's best score among the alignments that have none of the columns. */
function bestWithout(strings, scoring, overlap) {
  const banned = new Set(overlap.map(({ letters }) => String(letters)));
  const known = new Map();
  function toGo(positions, lastMove) {
    const key = `${positions} ${lastMove}`;
    if (!known.has(key)) {
      const moves = movesFrom(strings, positions);
      const scores = moves
        .filter((move) => move < 2 ** strings.length - 1 || !banned.has(String(positions)))
        .map(
          (move) =>
            columnScore(strings, scoring, positions, lastMove, move) + toGo(advance(positions, move), move),
        );
      known.set(key, moves.length > 0 ? Math.max(...scores) : 0);
    }
    return known.get(key);
  }
  return toGo(startOf(strings), 0);
}

/** Families with a first alignment that may be poor, gaps included, and some of its anchors. */
function checkOverlaps(numRuns, holds) {
  const each = async ({ strings, options }, gapPlaces, skipped) => {
    const width = Math.max(...strings.map(({ length }) => length));
    const rows = strings.map((letters, i) => {
      const place = gapPlaces[i] % (letters.length + 1);
      return letters.slice(0, place) + '-'.repeat(width - letters.length) + letters.slice(place);
    });
    const [objective, layout] = [await objectiveOf(strings, options), layoutOfRows(rows)];
    const overlap = anchorsOf(objective, layout, 0).slice(skipped, skipped + 4);
    fc.pre(overlap.length > 0);
    const scoring = scoringOf(options);
    await holds({
      strings,
      scoring,
      objective,
      layout,
      overlap,
      without: bestWithout(strings, scoring, overlap),
    });
  };
  const gapPlaces = fc.array(fc.nat(9), { minLength: 4, maxLength: 4 });
  const families = anyFamily([3, 3, 4], { 3: 9, 4: 4 });
  return fc.assert(fc.asyncProperty(families, gapPlaces, fc.nat(1), each), seeded(numRuns));
}

test('no alignment that breaks every anchor beats the bound on those', () =>
  checkOverlaps(40, async ({ objective, layout, overlap, without }) => {
    expect(await mostPointsWithout(overlap, objective, layout, new Meter())).toBeGreaterThanOrEqual(
      2 * without,
    );
  }));

test('the pieces bound every alignment with an anchor, and often give the best', async () => {
  let proven = 0;
  await checkOverlaps(40, async ({ strings, scoring, objective, layout, overlap, without }) => {
    const optimum = optimalScore(strings, scoring);
    const state = new ProofState(objective, layout);
    await proveSides(state, objective, overlap, (piece) => prove(piece, EXACTLY));
    expect(isValidLayout(state.layout, objective.lengths)).toBe(true);
    expect(Math.max(state.bound, without)).toBeGreaterThanOrEqual(optimum);
    if (state.proven && without < optimum) proven++;
  });
  expect(proven).toBeGreaterThan(5);
});

test('pieces give the score of the whole', async () => {
  const family = evolveFamily({ type: 'dna', count: 4, length: 700, divergence: 0.2 });
  const stages = new Set();
  const onProgress = ({ stage }) => stages.add(stage);
  const whole = await align(family, { preset: 'dna', threads: 1 });
  const cut = await align(family, { preset: 'dna', threads: 1, onProgress, tuning: { pieceCells: 3e5 } });
  expect([whole.status, cut.status, cut.score]).toEqual(['optimal', 'optimal', whole.score]);
  expect([stages.has('pieces'), stages.has('pair tables')]).toEqual([true, false]);
});

test('a piece is proven under inner gap penalties at its cuts, as by exhaustive search', () => {
  const each = async (whole, startsAtCut, finishesAtCut) => {
    const objective = Object.assign(whole, { gaps: { ...whole.gaps, startsAtCut, finishesAtCut } });
    const points = [...allLayouts(objective.lengths)].map((layout) => layoutPoints(objective, layout));
    const state = new ProofState(objective, flushLeft(objective.lengths));
    await prove(state, { ...EXACTLY, search: { ...EXACTLY.search, tuning: { noBeam: true } } });
    expect([state.proven, 2 * state.score]).toEqual([true, Math.max(...points) + 0]);
  };
  return fc.assert(fc.asyncProperty(anyObjective(2, 3, 3), fc.boolean(), fc.boolean(), each), seeded(30));
});

test('a piece cannot move a long deletion to its cut, where an end gap would be cheap', async (context) => {
  const family = await readSequences(needShared(context, 'faults/pieces_give_up.fa'));
  expect(await align(family, { preset: 'dna', threads: 1 })).toMatchObject({
    status: 'optimal',
    score: 46692,
  });
});
