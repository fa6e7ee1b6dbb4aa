// npm run bench -- confidence --models DIR [COLLECTION...] [--folds 1,2] [--sample N] [--fit]
// How well --confidence tells right pairs of letters from wrong ones, in the default's alignments, with models that
// never saw the family. Each family weighs the same. --fit prints the calibration that suits these families and
// simulated ones. The shipped one is that of --folds 0 --sample 150.
import { parseArgs } from 'node:util';
import { align } from '#exalign/msa/align';
import { layoutOfRows } from '#exalign/msa/layout';
import { calibrated } from '#exalign/msa/model/confidence';
import { columnEvidence } from '#exalign/msa/model/evidence';
import type { SequenceType } from '#exalign/sequence';
import { heldOutModels } from '../train/files.js';
import { readAncestors, simulatedFamilies } from '../train/made-up.js';
import { COLLECTIONS, membersOf, type Member } from './collections.js';
import { printTable } from './measure.js';

/** `right` and `wrong` weigh the pairs that the reference can judge: those with a letter in its core. */
interface Column {
  terms: number[];
  confidence: number;
  right: number;
  wrong: number;
}

const RIDGE = 3e-5;
/** In a fit, so many simulated families weigh half as much as the real ones. */
const SIMULATED_FAMILIES = 150;
const BINS = [0, 0.3, 0.5, 0.7, 0.9, 1.01];

const sum = <T>(items: readonly T[], valueOf: (item: T) => number): number =>
  items.reduce((total, item) => total + valueOf(item), 0);
const pairsOf = (count: number): number => (count * (count - 1)) / 2;

async function columnsOf(family: Member, type: SequenceType, folder: string): Promise<Column[]> {
  const models = heldOutModels(folder, type, family.fold);
  const { alignment } = await align(family.sequences, { type, models, proof: false });
  const layout = layoutOfRows(alignment.map(({ letters }) => letters));
  const evidenceAt = await columnEvidence(alignment, { type, models });
  // The reference's column of each letter in each of ours, or -1 outside its core.
  const truths = Array.from({ length: layout.width }, (): number[] => []);
  family.reference.columns.forEach((columns, row) =>
    columns.forEach((column, x) =>
      truths[layout.columns[row][x]].push(family.isCore(row, column) ? column : -1),
    ),
  );
  const columns = truths.map((truth, n) => {
    const count = (column: number): number => truth.filter((each) => each === column).length;
    const right = sum([...new Set(truth)], (column) => (column < 0 ? 0 : pairsOf(count(column))));
    const wrong = pairsOf(truth.length) - pairsOf(count(-1)) - right;
    const evidence = evidenceAt(n);
    return { terms: [1, ...evidence.terms], confidence: calibrated(evidence, type), right, wrong };
  });
  const pairs = sum(columns, ({ right, wrong }) => right + wrong);
  return columns
    .filter(({ right, wrong }) => right + wrong > 0)
    .map((column) => ({ ...column, right: column.right / pairs, wrong: column.wrong / pairs }));
}

/** The chance that a right pair has more confidence than a wrong one, with half for a tie. */
function areaUnderCurve(columns: readonly Column[]): number {
  const wrongAt = new Float64Array(1001);
  for (const { confidence, wrong } of columns) wrongAt[Math.round(1000 * confidence)] += wrong;
  let below = 0;
  const beaten = wrongAt.map((wrong) => (below += wrong) - wrong / 2);
  return (
    sum(columns, ({ confidence, right }) => right * beaten[Math.round(1000 * confidence)]) /
    below /
    sum(columns, ({ right }) => right)
  );
}

/** Logistic regression, by Newton's method on one factor at a time. The terms are alike, so a ridge keeps the factors small. */
function fitted(columns: readonly Column[]): number[] {
  const factors = columns[0].terms.map(() => 0);
  const odds = new Float64Array(columns.length);
  const ridge = RIDGE * sum(columns, ({ right, wrong }) => right + wrong);
  for (let step = 0; step < 400 * factors.length; step++) {
    const n = step % factors.length;
    let [slope, curvature] = [-ridge * factors[n], ridge];
    columns.forEach(({ terms, right, wrong }, k) => {
      const chance = 1 / (1 + Math.exp(-odds[k]));
      slope += terms[n] * (right - (right + wrong) * chance);
      curvature += terms[n] ** 2 * (right + wrong) * chance * (1 - chance);
    });
    factors[n] += slope / curvature;
    columns.forEach(({ terms }, k) => (odds[k] += (terms[n] * slope) / curvature));
  }
  return factors.map((factor) => Number(factor.toFixed(2)));
}

/** Structures judge only their cores, which have few gaps. These judge every column, with seeds that training lacks. */
async function simulatedColumns(type: SequenceType, folder: string, weight: number): Promise<Column[]> {
  const seeds = Array.from({ length: SIMULATED_FAMILIES }, (_, n) => 100001 + n);
  const columns: Column[] = [];
  for (const family of simulatedFamilies(type, seeds, readAncestors()))
    columns.push(...(await columnsOf({ ...family, fold: 0 }, type, folder)));
  const factor = weight / seeds.length;
  return columns.map((column) => ({ ...column, right: factor * column.right, wrong: factor * column.wrong }));
}

export async function run(args: string[]): Promise<void> {
  const text = { type: 'string' } as const;
  const options = {
    models: text,
    folds: { ...text, default: '1,2' },
    sample: text,
    fit: { type: 'boolean' },
  } as const;
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options });
  if (!values.models) throw new Error('Name a folder of held-out models with --models.');
  for (const name of positionals.length > 0 ? positionals : ['bali3', 'rfam']) {
    const collection = COLLECTIONS[name];
    const families = membersOf(
      collection,
      values.folds.split(',').map(Number),
      Number(values.sample ?? collection.count),
    );
    const columns: Column[] = [];
    for (const family of families) columns.push(...(await columnsOf(family, collection.type, values.models)));
    console.log(
      `${name} (${families.length}): area under the ROC curve ${areaUnderCurve(columns).toFixed(3)}`,
    );
    if (values.fit) {
      const simulated = await simulatedColumns(collection.type, values.models, families.length / 2);
      console.log(`calibration: ${fitted([...columns, ...simulated]).join(', ')}`);
    }
    printTable([
      ['confidence', 'mean', 'right', 'share of the right pairs'],
      ...BINS.slice(0, -1).map((least, n) => {
        const some = columns.filter(({ confidence }) => confidence >= least && confidence < BINS[n + 1]);
        const [right, pairs] = [
          sum(some, (column) => column.right),
          sum(some, (column) => column.right + column.wrong),
        ];
        const mean = sum(some, (column) => column.confidence * (column.right + column.wrong)) / pairs;
        return [
          `from ${least}`,
          ...[mean, right / pairs, right / sum(columns, (column) => column.right)].map((share) =>
            share.toFixed(3),
          ),
        ];
      }),
    ]);
  }
}
