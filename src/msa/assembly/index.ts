// The kernels that work in scratch memory are one module, since each memory reserves much address space.
export { fillPairRow } from '../bounds/banded/assembly/pair-row';
export { describeColumns } from '../model/assembly/features';
export { multiply, rectify, weighGaps } from '../model/assembly/network';
export { fillOdds, packSecond } from '../model/assembly/odds';
export { describePairing } from '../model/assembly/pairing';
export { backward, forward, scaleOpenings, setGapUses, setTable } from '../model/assembly/pair-table';
export { fillMergeRow, loadColumns } from '../refine/assembly/merge-row';
export { chainByScores } from '../progressive/assembly/pinning';
export { addColumns, findConsensus } from '../profile/assembly/profile';
export { compareFour, setComparison, sketch } from '../tree/assembly/closeness';
export { translateBytes } from '../records/assembly/translate';
