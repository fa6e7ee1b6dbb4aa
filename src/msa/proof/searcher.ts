import type { InternalOptions } from '../../search/context.js';
import { ownModule } from '../../search/modules.js';
import type { SearchResult } from '../../search/options.js';
import { search } from '../../search/search.js';
import { Interrupted } from '../../runtime/meter.js';
import { record, type Selection } from '../bounds/record.js';
import { unitOf } from '../bounds/sweep.js';
import type { Triples } from '../bounds/triples.js';
import { strayCost } from '../scoring/costs.js';
import { refineLayout } from '../refine/refine.js';
import { Beam } from '../lattice/beam.js';
import { createDomain } from '../lattice/domain.js';
import { TOO_MANY_MOVES } from '../lattice/moves.js';
import { Packing } from '../lattice/packing.js';
import type { LatticeTables } from '../lattice/tables.js';
import { type Layout, layoutOfPath } from '../layout.js';
import type { TableProof } from './proof.js';

const LATTICE_MODULE = ownModule('msa/lattice/domain.js');
/** What reading one term of a node's estimate takes. */
const WORK_PER_TERM = 6;
const LEAST_BEAM_WIDTH = 2;
/** A beam keeps its candidates in a sorted array, which gets slow past this. */
const MAX_BEAM_WIDTH = 4000;
/** A beam of less work is not worth refining. */
const REFINED_BEAM_WORK = 3e7;

/** Searches the lattice under one set of tables, and enters what it finds in the state. */
export class Searcher {
  /** Reading one node's tables, and storing what it leads to. */
  private readonly nodeWork: number;
  /** The terms that a beam read per node are the best guess for the search after it. */
  private termsPerNode = 0;

  constructor(
    private readonly proof: TableProof,
    private readonly tables: LatticeTables,
  ) {
    this.nodeWork = 1200 + 30 * tables.pairs.length + 100 * tables.triples.length;
  }

  /** Looks for an alignment that costs less than `upperBound`, and offers it to the state. */
  async beam(work: number, upperBound = this.proof.state.upperBound): Promise<Layout | undefined> {
    const { state, pairs, search } = this.proof;
    if (state.proven || search.tuning?.noBeam) return undefined;
    const beam = new Beam(this.tables, LEAST_BEAM_WIDTH, upperBound);
    let charged = 0;
    for (let going = true; going;) {
      const width = Math.floor((work - charged) / (beam.band * this.workPerNode));
      going = beam.advance(Math.max(LEAST_BEAM_WIDTH, Math.min(width, MAX_BEAM_WIDTH)));
      this.termsPerNode = Math.ceil(beam.moves.termsRead / (beam.expanded + 1));
      const spent = Math.max(beam.expanded * this.workPerNode, charged);
      const rest = pairs.memory.meter.spendOrStop(spent - charged);
      charged = spent;
      if (rest) await rest;
    }
    const { layout } = beam;
    if (layout) state.offer(layout);
    return layout;
  }

  /** An alignment that is a little worse than the best may be better once it is refined. */
  async beamAndRefine(work: number): Promise<void> {
    const { state, search } = this.proof;
    const layout = await this.beam(work, state.upperBound + state.gap);
    if (!layout || state.proven || work < REFINED_BEAM_WORK) return;
    state.offer(await refineLayout(state.objective, layout, search));
  }

  /**
   * Ends with a proof, unless the work runs out first. It doubles the work, and goes on from where it was, while
   * `isPromising` holds of what the last stretch took off the gap and what is left of it. Returns false if more work
   * would not have helped.
   */
  async search(work: number, isPromising = (gain: number, gap: number) => gain >= gap): Promise<boolean> {
    const { state, pairs } = this.proof;
    if (state.proven) return true;
    const { workPerNode } = this;
    const affordable = Math.floor(this.proof.workLeft / workPerNode);
    let reached = state.lowerBound;
    const result = await this.runEngine(Math.floor(work / workPerNode), ({ lowerBound, expanded }) => {
      const gain = lowerBound - reached;
      reached = lowerBound;
      return isPromising(gain, state.upperBound - lowerBound) ? Math.min(expanded, affordable - expanded) : 0;
    });
    if (!result) return false;
    if (result.solution) {
      const packing = new Packing(this.tables);
      state.offer(layoutOfPath(result.solution.states.map((state) => packing.positions(state))));
    }
    state.raiseLowerBound(result.lowerBound);
    state.count(result);
    if (result.stoppedBy === 'signal') throw new Interrupted();
    if (!state.proven) await pairs.memory.meter.spendOrStop(result.expanded * workPerNode);
    return result.stoppedBy !== 'memory';
  }

  private get workPerNode(): number {
    return this.nodeWork + this.termsPerNode * WORK_PER_TERM;
  }

  private async runEngine(
    maxExpansions: number,
    moreExpansions: InternalOptions['moreExpansions'],
  ): Promise<SearchResult | undefined> {
    const { state, pairs, search: options } = this.proof;
    const { objective, gap, lowerBound, upperBound } = state;
    const { meter, residentBytes } = pairs.memory;
    // The count of work tells these tables from all others of the run, so no other search's checkpoint is taken.
    const identity = `${meter.spent} ${lowerBound} ${this.tables.triples.length}`;
    try {
      return await search(
        { module: LATTICE_MODULE, createDomain, settings: this.tables, identity },
        {
          ...options,
          // There are very many ways for several sequences to stray at once, so those moves wait.
          tableCutoff: Math.ceil(Math.min(gap, 2 * strayCost(objective)) / 4),
          upperBound,
          maxExpansions,
          moreExpansions,
          heldBytes: residentBytes,
          onProgress: (progress) => {
            state.raiseLowerBound(progress.lowerBound);
            state.report();
          },
        },
      );
    } catch (error) {
      if ((error as { code?: unknown }).code !== TOO_MANY_MOVES) throw error;
      // Progress comes by the clock, which must not decide the result.
      state.lowerBound = lowerBound;
      return undefined;
    }
  }
}

/** Calls `use` with a searcher on some blocks of the shifted tables, and then frees its tables. */
export function searchIn<T>(
  proof: TableProof,
  triples: Triples,
  selection: Selection,
  use: (searcher: Searcher) => Promise<T>,
): Promise<T> {
  const { pairs } = proof;
  return pairs.memory.scoped(async () => {
    const factors = { triples: await record(triples, selection), pairs: [] };
    return use(
      new Searcher(proof, pairs.lattice({ ...factors, scale: triples.scale, unit: unitOf(triples) })),
    );
  });
}
