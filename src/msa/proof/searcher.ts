import { search } from '../../search/search.js';
import { Interrupted } from '../bounds/meter.js';
import { refineLayout } from '../incumbent/incumbent.js';
import { Beam } from '../lattice/beam.js';
import { Packing } from '../lattice/packing.js';
import type { LatticeTables } from '../lattice/tables.js';
import { layoutOfPath } from '../layout.js';
import type { Run } from './run.js';

const LATTICE_MODULE = new URL('../lattice/domain.js', import.meta.url);
const WORK_PER_TERM = 4;
const MAX_BEAM_WIDTH = 4000;
/** A beam of less work is not worth refining. */
const REFINED_BEAM_WORK = 3e7;

/** Searches the lattice under one set of tables, and enters what it finds in the standing. */
export class Searcher {
  /** Reading one node's tables, and storing what it leads to. */
  private readonly nodeWork: number;
  /** The terms that a beam read per node are the best guess for the search after it. */
  private termsPerNode = 0;

  constructor(
    private readonly run: Run,
    private readonly tables: LatticeTables,
  ) {
    this.nodeWork = 1200 + 30 * tables.pairs.length + 100 * tables.triples.length;
  }

  /** Looks for a better alignment. */
  async beam(work: number): Promise<void> {
    const { standing, pairs, search } = this.run;
    if (standing.proven || search.tuning?.noBeam) return;
    const { lengths } = this.tables;
    const bands = lengths.reduce((sum, length) => sum + length) / lengths.length;
    const width = Math.max(2, Math.min(Math.floor(work / (bands * this.nodeWork)), MAX_BEAM_WIDTH));
    const refining = work >= REFINED_BEAM_WORK;
    // An alignment that is a little worse may be better once it is refined.
    const beam = new Beam(this.tables, width, standing.upperBound + (refining ? standing.gap : 0));
    let charged = 0;
    for (let going = true; going;) {
      going = beam.advance();
      const spent = beam.expanded * this.nodeWork + beam.moves.termsRead * WORK_PER_TERM;
      const rest = pairs.workspace.meter.spend(spent - charged);
      charged = spent;
      if (rest) await rest;
    }
    this.termsPerNode = Math.ceil(beam.moves.termsRead / (beam.expanded + 1));
    const { layout } = beam;
    if (!layout) return;
    standing.offer(layout);
    if (refining && !standing.proven) standing.offer(await refineLayout(standing.objective, layout, search));
  }

  /** Ends with a proof, unless the work or the memory runs out first. */
  async search(work: number): Promise<void> {
    const { standing, pairs, search: options } = this.run;
    const { meter, residentBytes } = pairs.workspace;
    if (standing.proven) return;
    const workPerNode = this.nodeWork + this.termsPerNode * WORK_PER_TERM;
    // The count of work tells these tables from all others of the run, so no other search's checkpoint is taken.
    const identity = `${meter.spent} ${standing.lowerBound} ${this.tables.triples.length}`;
    const result = await search(
      { module: LATTICE_MODULE, settings: this.tables, identity },
      {
        ...options,
        tableCutoff: Math.ceil(standing.gap / 4),
        upperBound: standing.upperBound,
        maxExpansions: Math.floor(work / workPerNode),
        heldBytes: residentBytes,
        onProgress: ({ lowerBound }) => {
          standing.raiseLowerBound(lowerBound);
          standing.report();
        },
      },
    );
    if (result.solution) {
      const packing = new Packing(this.tables);
      standing.offer(layoutOfPath(result.solution.states.map((state) => packing.positions(state))));
    }
    standing.raiseLowerBound(result.lowerBound);
    standing.counts.expanded += result.expanded;
    standing.counts.generated += result.generated;
    standing.counts.bytesWritten += result.bytesWritten;
    standing.counts.peakStored = Math.max(standing.counts.peakStored, result.peakStored);
    if (result.peakImbalance) {
      standing.counts.peakImbalance = Math.max(standing.counts.peakImbalance ?? 1, result.peakImbalance);
    }
    standing.resumed ||= result.resumed;
    standing.memoryLimited ||= result.stoppedBy === 'memory';
    if (result.stoppedBy === 'signal') throw new Interrupted();
    if (!standing.proven) await meter.spend(result.expanded * workPerNode);
  }
}
