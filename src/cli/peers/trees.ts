// The trees that the stand-ins write where no alignment has made one on its way.
import { formatNewick } from '../../formats/newick.js';
import { admit } from '../../msa/memory.js';
import { Run } from '../../msa/run.js';
import { withoutGaps, type Sequence, type SequenceType } from '../../sequence.js';
import { treeOfDistances } from './distance-trees.js';
import { identityOf, kimuraDistance } from './distances.js';
import { hasLetters, haveOneWidth } from './inputs.js';
import { leafNames } from './names.js';
import type { Request } from './request.js';

/** In Newick. The records may have gaps. */
export async function treeOf(
  records: readonly Sequence[],
  request: Request,
  options: { type: SequenceType; threads?: number },
): Promise<string> {
  const names = leafNames(records, request);
  if (request.clustering && haveOneWidth(records)) {
    const bytes = Float32Array.BYTES_PER_ELEMENT * records.length ** 2;
    admit({ what: `a tree of ${records.length} sequences`, bytes }, {});
    const identity = identityOf(records, options.type, 'pairs');
    return formatNewick(treeOfDistances(names, (i, j) => kimuraDistance(identity(i, j)), request.clustering));
  }
  const leaves = records.map(({ letters }, i) => withoutGaps({ name: names[i], letters }));
  return new Run(leaves.filter(hasLetters), options).newickTree();
}
