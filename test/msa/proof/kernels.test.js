// The kernels and each pruning rule, against plain code.
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { borrowCores, borrowFrom, createIdleCores, offerCores } from '#exalign/runtime/idle-cores';
import { Meter } from '#exalign/runtime/meter';
import { Pairs } from '#exalign/msa/bounds/pairs';
import { record, wholeOf } from '#exalign/msa/bounds/record';
import { sweep, unitOf } from '#exalign/msa/bounds/sweep';
import { findOptima } from '#exalign/msa/bounds/tables';
import { findOptimaAndTrim } from '#exalign/msa/bounds/trim';
import { allTriples, pairDisjointTriples, Triples } from '#exalign/msa/bounds/triples';
import { TableMemory } from '#exalign/msa/bounds/table-memory';
import { complement } from '#exalign/msa/scoring/costs';
import { Moves } from '#exalign/msa/lattice/moves';
import { align } from '#exalign/index';
import { layoutOfRows } from '#exalign/msa/layout';
import { anyFamily, named, relatives, scoringOf, seeded } from './families.js';
import { advance, bestToGo, columnScore, movesFrom, startOf } from './oracle.js';
import { objectiveOf, withPairs } from './stages.js';

const EVERYTHING = 2 ** 18;

/** Returns `(positions, lastMove, limit) => the estimate of each move within the limit`. */
function estimator(tables) {
  let estimates;
  const moves = new Moves(tables, { visit: (move, estimate) => estimates.set(move, estimate) });
  return (positions, lastMove, limit = Infinity) => {
    estimates = new Map();
    moves.node.positions.set(positions);
    moves.node.lastMove = lastMove;
    estimates.leastDropped = moves.list(limit, Infinity);
    return estimates;
  };
}

/** Cost counts down from every remaining letter matching at the top score. */
function costOfRest({ top }, strings, positions, score) {
  const letters = strings.reduce((sum, { length }, i) => sum + length - positions[i], 0);
  return (top / 2) * (strings.length - 1) * letters - 2 * score;
}

/** Follows a list of choices from the start. */
function* walk(strings, choices) {
  let [positions, lastMove] = [startOf(strings), 0];
  for (let step = 0, moves; (moves = movesFrom(strings, positions)).length > 0; step++) {
    yield { positions, lastMove, moves };
    lastMove = moves[choices[step % choices.length] % moves.length];
    positions = advance(positions, lastMove);
  }
}

const anyChoices = fc.array(fc.nat(63), { minLength: 1, maxLength: 12 });

async function latticeOf(triples) {
  const factors = { triples: await record(triples, wholeOf(triples)), pairs: [] };
  return triples.pairs.lattice({ ...factors, scale: triples.scale, unit: unitOf(triples) });
}

async function filledTriples(pairs, allowance) {
  const triples = await new Triples(
    pairs,
    allTriples(pairs.objective.lengths.length),
    allowance,
    16,
  ).countBlocks();
  await triples.fill();
  return triples;
}

test.for([2, 3])('the table of %i sequences holds the plain recurrence, move by move', async (count) => {
  const agrees = async ({ strings, options }, choices) => {
    const scoring = scoringOf(options);
    const toGo = bestToGo(strings, scoring);
    const objective = await objectiveOf(strings, options);
    await withPairs(objective, async (pairs) => {
      const estimatesAt = estimator(
        count === 2
          ? pairs.lattice({ pairs: await pairs.fill(), triples: [], scale: 1, unit: 1 })
          : await latticeOf(await filledTriples(pairs, EVERYTHING)),
      );
      for (const { positions, lastMove, moves } of walk(strings, choices)) {
        const estimates = estimatesAt(positions, lastMove);
        for (const move of moves) {
          const score =
            columnScore(strings, scoring, positions, lastMove, move) + toGo(advance(positions, move), move);
          expect(estimates.get(move) - costOfRest(objective, strings, positions, score)).toBe(0);
        }
      }
    });
  };
  await fc.assert(fc.asyncProperty(anyFamily([count]), anyChoices, agrees), seeded(40));
});

test('dropping partial moves loses none within the limit, and bounds the rest', async () => {
  const agrees = async ({ strings, options }, choices, margin) =>
    withPairs(await objectiveOf(strings, options), async (pairs) => {
      const estimatesAt = estimator(await latticeOf(await filledTriples(pairs, EVERYTHING)));
      for (const { positions, lastMove } of walk(strings, choices)) {
        const all = [...estimatesAt(positions, lastMove)];
        const limit = Math.min(...all.map(([, estimate]) => estimate)) + margin;
        const kept = estimatesAt(positions, lastMove, limit);
        expect([...kept]).toEqual(all.filter(([, estimate]) => estimate <= limit));
        for (const [move, estimate] of all)
          if (!kept.has(move)) expect(kept.leastDropped).toBeLessThanOrEqual(estimate);
      }
    });
  await fc.assert(fc.asyncProperty(anyFamily([4, 5, 6]), anyChoices, fc.nat(30), agrees), seeded(30));
});

async function expectToKeep(triples, best, strings, options) {
  const estimatesAt = estimator(await latticeOf(triples));
  const { width, columns } = layoutOfRows(best.alignment.map(({ letters }) => letters));
  let [positions, lastMove, scoreLeft] = [startOf(strings), 0, best.score];
  for (let column = 0; column < width; column++) {
    const move = columns.reduce((mask, row, i) => mask | (+row.includes(column) << i), 0);
    expect(estimatesAt(positions, lastMove).get(move)).toBeLessThanOrEqual(
      costOfRest(triples.pairs.objective, strings, positions, scoreLeft),
    );
    scoreLeft -= columnScore(strings, scoringOf(options), positions, lastMove, move);
    [positions, lastMove] = [advance(positions, move), move];
  }
}

// With the upper bound at the optimum, every rule cuts as deep as it may. Cutting deeper loses the optimum.
test('regions, dead labels and dropped blocks spare an optimal alignment', async () => {
  let [blocksBefore, blocksAfter] = [0, 0];
  const spares = async (seed, count, { options }, sweeps, spacing) => {
    const strings = relatives(seed, count, 30);
    const best = await align(named(strings), { ...options, prove: true });
    const objective = await objectiveOf(strings, options);
    const optimum = complement(objective, 2 * best.score);
    const bounds = {
      upperBound: optimum,
      raiseLowerBound: (bound) => expect(bound).toBeLessThanOrEqual(optimum),
    };
    await withPairs(objective, async (pairs) => {
      const triples = await filledTriples(pairs, optimum - pairs.lowerBound);
      blocksBefore += triples.blockCount;
      for (let done = 0; done < sweeps; done++) await sweep(triples, done % count, bounds, spacing);
      blocksAfter += triples.blockCount;
      await expectToKeep(triples, best, strings, options);
    });
  };
  const property = fc.asyncProperty(
    fc.nat(),
    fc.constantFrom(3, 4, 5),
    anyFamily(),
    fc.nat(12),
    fc.constantFrom(1, 2, 5),
    spares,
  );
  await fc.assert(property, seeded(60));
  expect(blocksAfter).toBeLessThan(blocksBefore * 0.7);
});

test('trimming spares an optimal alignment', async () => {
  let [blocksBefore, blocksAfter] = [0, 0];
  const spares = async (seed, count, { options }, sweeps) => {
    const strings = relatives(seed, count, 36);
    const best = await align(named(strings), { ...options, prove: true });
    const objective = await objectiveOf(strings, options);
    // Without a gap there would be nothing to trim for.
    const upperBound = complement(objective, 2 * best.score) + 1;
    await withPairs(objective, async (pairs) => {
      const triples = await filledTriples(pairs, EVERYTHING);
      for (let done = 0; done < sweeps; done++)
        await sweep(triples, done % count, { upperBound, raiseLowerBound() {} });
      await triples.relist(EVERYTHING);
      blocksBefore += triples.blockCount;
      await findOptimaAndTrim(triples, upperBound);
      blocksAfter += triples.blockCount;
      await expectToKeep(triples, best, strings, options);
    });
  };
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.constantFrom(3, 4, 5), anyFamily(), fc.nat(6), spares),
    seeded(60),
  );
  expect(blocksAfter).toBeLessThan(blocksBefore * 0.8);
});

test('triples that share no pair have their own exact optima', async () => {
  const agrees = async ({ strings, options }) =>
    withPairs(await objectiveOf(strings, options), async (pairs) => {
      const members = pairDisjointTriples(strings.length);
      const pairsUsed = members.flatMap(([a, b, c]) => [`${a} ${b}`, `${a} ${c}`, `${b} ${c}`]);
      expect(new Set(pairsUsed).size).toBe(pairsUsed.length);
      const triples = await new Triples(pairs, members, EVERYTHING, 1).countBlocks();
      await triples.fill();
      await findOptima(triples);
      for (const triple of triples.all) {
        const three = triple.members.map((member) => strings[member]);
        const score = bestToGo(three, scoringOf(options))(startOf(three), 0);
        expect(triples.optimaOf([triple]) - costOfRest(pairs.objective, three, startOf(three), score)).toBe(
          0,
        );
      }
    });
  await fc.assert(fc.asyncProperty(anyFamily([5, 7], { 5: 9, 7: 6 }), agrees), seeded(15));
});

test.for([
  { threads: 2, idle: 0 },
  { threads: 1, idle: 1 },
])('sweeps on $threads threads and $idle borrowed leave the same tables', async ({ threads, idle }) => {
  const objective = await objectiveOf(relatives(1, 5, 60), {});
  const bounds = { upperBound: 0, raiseLowerBound() {} };
  async function sweepAll(pairs) {
    bounds.upperBound = pairs.lowerBound + 1000;
    const triples = await filledTriples(pairs, 999);
    for (let along = 0; along < 5; along++) await sweep(triples, along, bounds);
    return triples.all.map((triple) => [triples.optimaOf([triple]), triples.blockCountOf([triple])]);
  }
  const alone = await withPairs(objective, sweepAll);
  const cores = createIdleCores();
  borrowFrom(cores);
  onTestFinished(() => borrowFrom(undefined));
  offerCores(idle);
  await withPairs(
    objective,
    async (pairs) => {
      const { memory } = pairs;
      await memory.startThreads(100);
      expect(borrowCores()).toBe(0);
      const posted = vi.spyOn(memory.board, 'run');
      const ownCalls = (memory.board.kernels = memory.board.kernels.map((kernel) => vi.fn(kernel)));
      const takenByHelper = () =>
        posted.mock.calls.reduce((sum, [, items]) => sum + items.length, 0) -
        ownCalls.reduce((sum, job) => sum + job.mock.calls.length, 0);
      while (takenByHelper() < 100) expect(await memory.scoped(() => sweepAll(pairs))).toEqual(alone);
    },
    threads,
  );
  expect(borrowCores()).toBe(idle);
});

test('maps past the address space are refused, not wrapped around', async () => {
  const tiles = 1026;
  const objective = await objectiveOf(
    [...'WCD'].map((letter) => letter.repeat(4 * tiles - 1)),
    {},
  );
  const memory = new TableMemory(2 ** 30, 1, new Meter());
  const { kernels } = memory;
  const triples = new Triples(new Pairs(objective, memory), allTriples(3), 0, 1);
  const [{ address }] = triples.all;
  kernels.restoreTriple(address, 2 * tiles, 0);
  kernels.allocateTriple(address);
  // Two far corners of each slab, as free end gaps can leave them, make its box the whole plane.
  const blocks = new Uint16Array(memory.bytes.buffer, kernels.blocksOf(address), 14 * tiles).fill(0);
  for (let x = 0; x < tiles; x++) blocks.set([x, 0, 0, 0, 0, 0, 7, x, tiles - 1, tiles - 1], 14 * x);
  await expect(findOptima(triples)).rejects.toThrow(/do not fit/);
});
