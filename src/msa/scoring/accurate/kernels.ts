import { ScratchModule } from '../../scratch-module.js';

/** See assembly/. Every argument is an address or a count, but for `least`. */
interface Kernels {
  multiply(...addressesAndSizes: number[]): void;
  setTable(rows: number, columns: number, stride: number): void;
  setRegions(first: number, second: number, odds: number, sums: number, scales: number, edges: number): void;
  fillOdds(codes: number, profile: number, firstTraits: number, secondTraits: number, traits: number): void;
  findMatches(matches: number, least: number, gapSums: number, firstUses: number, secondUses: number): number;
}

let scratch: WeakRef<ScratchModule<Kernels>> | undefined;

/** Held weakly, so that the memory of a large table can go back to the system before the search needs it. */
export function modelKernels(): ScratchModule<Kernels> {
  const module = scratch?.deref() ?? new ScratchModule<Kernels>(new URL('kernels.wasm', import.meta.url));
  scratch = new WeakRef(module);
  return module;
}
