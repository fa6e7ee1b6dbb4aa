// The kernels that work in scratch memory are one module, since each memory reserves much address space.
export { fillPairRow } from '../bounds/banded/assembly/pair-row';
export { multiply } from '../model/assembly/multiply';
export { fillOdds, findMatches, setRegions, setTable } from '../model/assembly/pair-table';
export { fillMergeRow, loadColumns } from '../progressive/assembly/merge-row';
