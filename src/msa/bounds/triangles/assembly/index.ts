export { branch, reverseBranch } from './branching';
export { allocatePriceSteps, dropIdleCuts, postPriceSteps } from './cut';
export {
  allocateRows,
  columnsAddress,
  createMember,
  createSparseFamily,
  partnersAddress,
  startsAddress,
  weightsAddress,
} from './family';
export { cutCountOf, listPricedCuts } from './listing';
export { createSparsePair, reserveLabels, startRows } from './pair';
export { createPricingTables, mostPoints, pricePair } from './pricing';
export {
  allocateProgram,
  countProgram,
  createZones,
  variableCount,
  writeConstraints,
  writeVariables,
  zoneAt,
} from './program';
export { createRounding, roundedColumnsOf, roundedPointsOf, roundedWidthOf, roundSolution } from './rounding';
export {
  admitCuts,
  aimSeparator,
  allocateHorizons,
  createSeparator,
  indexSolution,
  findViolations,
  separationWorkOf,
} from './separation';
export {
  applyPrices,
  keepSolution,
  movementOf,
  priceShiftOf,
  relaxZone,
  takeWork,
  valueShiftOf,
} from './solver';
