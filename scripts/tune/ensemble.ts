import { GAP_WEIGHTS, type Model, type ModelWeights } from '#exalign/msa/model/model';

/** One wider model whose log odds and gap logits are the means of its members', which share a shape. */
export function averaged(members: readonly Model[]): Model {
  const { shape } = members[0];
  const { features, units, traits } = shape;
  const count = members.length;
  const [outputs, allOutputs] = [GAP_WEIGHTS + traits, GAP_WEIGHTS + count * traits];

  type Place = (row: number, column: number, member: number) => number;
  /** Adds every member's table, of so many columns, into one of `growth` times the size. */
  function gathered(name: keyof ModelWeights, columns: number, growth: number, place: Place): Float32Array {
    const table = new Float32Array(Math.round(members[0].weights[name].length * growth));
    members.forEach(({ weights }, member) => {
      weights[name].forEach(
        (weight, n) => (table[place(Math.floor(n / columns), n % columns, member)] += weight),
      );
    });
    return table;
  }
  const mean = (name: keyof ModelWeights): Float32Array =>
    gathered(name, 1, 1, (row) => row).map((sum) => sum / count);
  const outputOf = (column: number, member: number): number =>
    column < GAP_WEIGHTS ? column : column + member * traits;
  // Traits are multiplied in pairs, so each takes the root of the share.
  const shared = (weight: number, n: number): number =>
    weight / (n % allOutputs < GAP_WEIGHTS ? count : Math.sqrt(count));
  const featureOf = (row: number, member: number): number =>
    (Math.floor(row / features) * count + member) * features + (row % features);

  return {
    shape: { ...shape, features: count * features, units: count * units, traits: count * traits },
    weights: {
      substitution: mean('substitution'),
      embedding: gathered(
        'embedding',
        features,
        count,
        (row, column, m) => (row * count + m) * features + column,
      ),
      filters: gathered(
        'filters',
        units,
        count ** 2,
        (row, column, m) => (featureOf(row, m) * count + m) * units + column,
      ),
      outputs: gathered(
        'outputs',
        outputs,
        (count * allOutputs) / outputs,
        (row, column, m) => (m * units + row) * allOutputs + outputOf(column, m),
      ).map(shared),
      shortcut: gathered(
        'shortcut',
        outputs,
        allOutputs / outputs,
        (row, column, m) => row * allOutputs + outputOf(column, m),
      ).map(shared),
      ends: mean('ends'),
    },
  };
}
