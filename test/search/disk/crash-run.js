// A search for the fault tests to kill. It spills and saves checkpoints all the time.
import { search } from '#exalign/search/search';

const { spec, ...options } = JSON.parse(process.argv[2]);
const result = await search(spec, options).catch((error) => ({ error: error.message }));
console.log(JSON.stringify(result));
