export { averageLabels, createGroup, favouritesOf, joinGroup } from './averaging';
export { fillBackward, readOptimum } from './backward';
export { createFamily, createSequence, setGapCosts, setScale } from './family';
export { allocateBytes, releaseTo, setLimit, setThread, stackTop } from './memory';
export { allocatePairCells, createPair, fillPair, matchCostsOf, measureSlack, pairOptimum } from './pair';
export { pruneBlocks } from './pruning';
export { chooseBlocks, chooseTiles, findSpans, lendScratch, measureOutsideSlack } from './region';
export { advanceLayer, allocateSweep } from './sweep';
export { allocateLayers, allocateRecord, createTable, layOutTable, measureTable, slabsOf } from './table';
export { allocateSummary, markVisits } from './trimming';
export {
  allocateTriple,
  blockCountOf,
  createTriple,
  blocksOf,
  fillShares,
  restoreTriple,
  reviveShares,
  shareBytesOf,
  shareTilesOf,
  tallyExcesses,
  tripleOptimum,
} from './triple';
export * from '../triangles/assembly/index';
export { writeShifts } from './shifts';
