// Solves Korf's 15-puzzle 19 through the library, in tables so small that it takes many tasks.
// node small-search.js ALGORITHM MODULE --queue URL --work-dir DIR
import { parseArgs } from 'node:util';
import { search } from '#exalign/search';

const options = { queue: { type: 'string' }, 'work-dir': { type: 'string' } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const [algorithm, module = import.meta.resolve('#exalign/domains/tiles/domain')] = positionals;
const board = [7, 11, 8, 3, 14, 0, 6, 15, 1, 4, 13, 9, 5, 12, 2, 10];

const result = await search(
  { module, settings: { board, cost: 'unit' } },
  {
    algorithm,
    queue: values.queue,
    workDirs: [values['work-dir']],
    tuning: { tableNodes: 10_000, checkpointMilliseconds: 100 },
  },
);
console.log(JSON.stringify({ status: result.status, cost: result.solution.cost, resumed: result.resumed }));
