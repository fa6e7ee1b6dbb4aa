// The kernels that work in scratch memory are one module, since each memory reserves much address space.
export { fillPairRow } from '../bounds/banded/assembly/pair-row';
export { describeColumns, describeIndels } from '../model/assembly/features';
export { describeFrames } from '../model/assembly/frames';
export { countGapUses } from '../model/assembly/gap-uses';
export { multiply } from '../model/assembly/multiply';
export { addProduct, pairRows, roundFeatures, roundSums, weighGaps } from '../model/assembly/network';
export { fillOdds, packSecond } from '../model/assembly/odds';
export { describePairing } from '../model/assembly/pairing';
export {
  backward,
  forward,
  packGaps,
  scaleOpenings,
  setTable,
  shareOfRealPaths,
  startSums,
} from '../model/assembly/sums';
export { wideBackward, wideForward } from '../model/assembly/wide-sums';
export { rectify, weighFloatGaps } from '../objectives/older-models/assembly/network';
export { fillFloatOdds, packFloatSecond } from '../objectives/older-models/assembly/odds';
export { fillMergeRow, loadColumns } from '../refine/assembly/merge-row';
export { chainByScores } from '../progressive/assembly/pinning';
export { densestMismatches, findRuns } from '../profile/assembly/anchors';
export { chainMatches } from '../profile/assembly/chain';
export { addColumns, findConsensus, tallySequence } from '../profile/assembly/profile';
export { compareFour, setComparison, setScale, sketch } from '../tree/assembly/closeness';
export { translateBytes } from '../records/assembly/translate';
