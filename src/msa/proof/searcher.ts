import type { AlgorithmName } from '../../search/algorithms/registry.js';
import type { InternalOptions } from '../../search/context.js';
import { search } from '../../search/search.js';
import { Interrupted, type Meter } from '../bounds/meter.js';
import type { Workspace } from '../bounds/workspace.js';
import { refineLayout } from '../incumbent/incumbent.js';
import { Beam } from '../lattice/beam.js';
import { Packing } from '../lattice/packing.js';
import type { LatticeTables } from '../lattice/tables.js';
import { layoutOfPath } from '../layout.js';
import type { Standing } from './standing.js';

const LATTICE_MODULE = new URL('../lattice/domain.js', import.meta.url);
const WORK_PER_STEP = 2;
const MAX_BEAM_WIDTH = 2000;

/** The work of reading one node's tables and storing what it leads to. */
function nodeWork({ pairs, triples }: LatticeTables): number {
  return 700 + 30 * pairs.length + 80 * triples.length;
}

/** Searches the lattice on a given amount of work, and enters what it finds in the standing. */
export class Searcher {
  /** How many terms the last beam read per node, which is the best guess for the next search. */
  private stepsPerNode = 0;

  constructor(
    private readonly standing: Standing,
    private readonly workspace: Workspace,
    private readonly meter: Meter,
    private readonly options: InternalOptions,
  ) {}

  async beam(tables: LatticeTables, work: number): Promise<void> {
    const bands = tables.lengths.reduce((sum, length) => sum + length) / tables.lengths.length;
    const width = Math.max(
      2,
      Math.min(Math.floor(work / (bands * this.workPerNode(tables))), MAX_BEAM_WIDTH),
    );
    const beam = new Beam(tables, width, this.standing.upperBound + Number(process.env.LOOSE ?? 0) * this.standing.gap);
    const workSoFar = (): number => beam.expanded * nodeWork(tables) + beam.moves.steps * WORK_PER_STEP;
    for (let charged = 0, going = true; going;) {
      going = beam.advance();
      const rest = this.meter.spend(workSoFar() - charged);
      charged = workSoFar();
      if (rest) await rest;
    }
    this.stepsPerNode = Math.ceil(beam.moves.steps / (beam.expanded + 1));
    const { layout } = beam;
    const s0 = this.standing.score;
    if (layout) this.standing.offer(layout);
    const s1 = this.standing.score, t0 = process.cpuUsage();
    if (layout && process.env.REF) this.standing.offer(await refineLayout(this.standing.objective, layout));
    if (process.env.TRACE) console.error('   ', s0, s1, this.standing.score, process.cpuUsage(t0).user/1e3|0);
    if (process.env.TRACE)
      console.error(
        `   beam w=${width} exp=${beam.expanded} steps/node=${this.stepsPerNode} found=${!!layout}`,
      );
  }

  /** Ends with a proof, unless the work runs out first. */
  async search(tables: LatticeTables, work: number): Promise<void> {
    const { standing, options } = this;
    if (standing.proven) return;
    const result = await search(
      { module: LATTICE_MODULE, settings: tables, identity: 'lattice' },
      {
        ...options,
        algorithm: options.algorithm ?? (process.env.ALG as AlgorithmName) ?? 'pea',
        cutoff: options.cutoff ?? Math.ceil(standing.gap / Number(process.env.CUT ?? 4)),
        upperBound: standing.upperBound,
        maxExpansions: Math.floor(work / this.workPerNode(tables)),
        heldBytes: this.workspace.residentBytes,
        onProgress: ({ lowerBound }) => {
          standing.raiseLowerBound(lowerBound);
          standing.report();
        },
      },
    );
    if (result.solution) {
      const packing = new Packing(tables);
      standing.offer(layoutOfPath(result.solution.states.map((state) => packing.positions(state))));
    }
    if (process.env.TRACE)
      console.error(`   search exp=${result.expanded} gen=${result.generated} ${result.status}`);
    standing.raiseLowerBound(result.lowerBound);
    standing.counts.expanded += result.expanded;
    standing.counts.generated += result.generated;
    standing.counts.bytesWritten += result.bytesWritten;
    standing.resumed ||= result.resumed;
    standing.memoryLimited ||= result.stoppedBy === 'memory';
    if (result.stoppedBy === 'signal') throw new Interrupted();
    await this.meter.spend(result.expanded * this.workPerNode(tables));
  }

  private workPerNode(tables: LatticeTables): number {
    return nodeWork(tables) + this.stepsPerNode * WORK_PER_STEP;
  }
}
