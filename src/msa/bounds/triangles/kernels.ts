type Address = number;

/** What assembly/index.ts exports. */
export interface TriangleKernels {
  createSparseFamily(count: number, matches: number, extend: number, endExtend: number): void;
  createMember(index: number, length: number): Address;
  allocateRows(): void;
  startsAddress(): Address;
  partnersAddress(): Address;
  weightsAddress(): Address;
  columnsAddress(): Address;
  createSparsePair(down: Address, across: Address): Address;
  reserveLabels(pair: Address): void;
  startRows(pair: Address): void;

  dropIdleCuts(member: Address): void;
  allocatePriceSteps(member: Address): void;
  postPriceSteps(member: Address): void;
  createPricingTables(threads: number, cells: number): Address;
  pricePair(pair: Address, tables: Address, margin: number, looksTwice: number): void;
  mostPoints(pairs: Address, count: number): number;

  allocateHorizons(): void;
  indexSolution(pair: Address): void;
  createSeparator(): Address;
  aimSeparator(separator: Address, middle: Address, round: number): void;
  findViolations(separator: Address): void;
  admitCuts(separator: Address): void;
  separationWorkOf(separator: Address): number;

  variableCount(): number;
  createZones(leafCount: number, width: number, stiffness: number): void;
  zoneAt(index: number): Address;
  countProgram(member: Address): void;
  allocateProgram(): number;
  writeVariables(member: Address): void;
  writeConstraints(member: Address, maxPrice: number): void;
  applyPrices(zone: Address): void;
  relaxZone(zone: Address): void;
  keepSolution(zone: Address): void;
  movementOf(zone: Address): number;
  valueShiftOf(zone: Address): number;
  priceShiftOf(zone: Address): number;
  takeWork(zone: Address): number;

  createRounding(threshold: number): Address;
  roundSolution(rounding: Address, start: number): void;
  roundedWidthOf(rounding: Address): number;
  roundedColumnsOf(rounding: Address): Address;
  roundedPointsOf(rounding: Address): Address;

  branch(depth: number): number;
  reverseBranch(depth: number): void;

  cutCountOf(member: Address): number;
  listPricedCuts(member: Address, numbers: Address): number;
}
