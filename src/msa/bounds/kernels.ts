import { instantiateKernels } from '../../runtime/wasm.js';
import type { TriangleKernels } from './triangles/kernels.js';

/** A byte address in the kernels' memory. WebAssembly hands it over signed: read it with `>>> 0`. */
export type Address = number;

/** What assembly/index.ts exports. */
export interface Kernels extends TriangleKernels {
  setThread(index: number): void;
  setLimit(bytes: number): void;
  allocateBytes(bytes: number): Address;
  stackTop(): Address;
  releaseTo(top: Address): void;

  createFamily(count: number): void;
  createSequence(index: number, length: number): Address;
  setGapCosts(sequence: Address, from: number, open: number, extend: number): void;
  setScale(scale: number, dearestOpening: number): void;

  createPair(first: Address, second: Address): Address;
  matchCostsOf(pair: Address): Address;
  allocatePairCells(pair: Address): Address;
  fillPair(pair: Address, part: number, parts: number): void;
  measureSlack(pair: Address, part: number, parts: number): void;
  pairOptimum(pair: Address): number;
  findSpans(pair: Address, allowance: number): void;
  chooseTiles(pair: Address, part: number, parts: number, allowance: number): void;

  createTriple(ab: Address, ac: Address, bc: Address): Address;
  lendScratch(triple: Address, scratch: Address): void;
  measureOutsideSlack(triple: Address, part: number, parts: number): void;
  chooseBlocks(triple: Address, part: number, parts: number, allowance: number): void;
  allocateTriple(triple: Address): void;
  fillShares(triple: Address, part: number, parts: number): void;
  reviveShares(triple: Address): void;
  tripleOptimum(triple: Address): number;
  tallyExcesses(triple: Address, tally: Address): void;
  blocksOf(triple: Address): Address;
  shareTilesOf(triple: Address, axis: number): Address;
  shareBytesOf(triple: Address, axis: number): number;
  writeShifts(triple: Address, axis: number, bytes: Address): number;
  restoreTriple(triple: Address, blockCount: number, optimum: number): void;
  blockCountOf(triple: Address): number;

  createTable(triple: Address, xAxis: number, maxExcess: number): Address;
  measureTable(table: Address): void;
  allocateLayers(table: Address, spacing: number, segmentLayers: number): void;
  allocateSweep(table: Address): void;
  allocateRecord(table: Address): Address;
  layOutTable(table: Address): void;
  slabsOf(table: Address): Address;
  fillBackward(table: Address, from: number, to: number, segmentMask: number): void;
  advanceLayer(table: Address, x: number, gap: number): void;
  allocateSummary(table: Address, slope: number): void;
  markVisits(table: Address, from: number, to: number, gap: number): void;
  readOptimum(table: Address): void;
  pruneBlocks(table: Address): void;

  createGroup(
    capacity: number,
    floor: number,
    matchedCap: number,
    unmatchedCap: number,
    letters: number,
  ): Address;
  favouritesOf(group: Address): Address;
  joinGroup(group: Address, table: Address, isY: boolean, weight: number): void;
  averageLabels(group: Address, x: number, gap: number): void;
}

export class OutOfTableMemory extends Error {
  constructor() {
    super('The bound tables do not fit in memory');
  }
}

export function instantiate(memory: WebAssembly.Memory): Kernels {
  const outOfMemory = (): never => {
    throw new OutOfTableMemory();
  };
  return instantiateKernels('msa/bounds', { env: { memory }, memory: { outOfMemory } }) as unknown as Kernels;
}
