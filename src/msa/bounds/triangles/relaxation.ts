import type { Layout } from '../../layout.js';
import type { ListedObjective } from '../../scoring/objective.js';
import type { Address } from '../kernels.js';
import type { TableMemory, WorkItem } from '../table-memory.js';
import { copyPricedCuts, type CutReader } from './priced-cuts.js';

/** An alignment, and what each of its columns earns. */
export interface ScoredLayout extends Layout {
  points: Float64Array;
}

const WORK_PER_CELL = 3;
/** Each of a round's several passes over the rows. */
const WORK_PER_ROW = 25;
const ROW_PASSES_PER_ROUND = 10;
const WORK_PER_CONSTRAINT = 60;
const VARIABLES_PER_LEAF = 1000;
const MAX_LEAVES = 32;
/** Sequences are searched for cuts so many at a time, and each batch knows what those before it found. */
const SEPARATORS = 8;
const LEAST_PASSES = 14;
const MAX_PASSES = 200;
const FIRST_STIFFNESS = 10;
const [LEAST_STIFFNESS, MAX_STIFFNESS] = [5, 400];
/** In points. The stiffness tends to the geometric mean of this and the ratio of how far prices and variables move. */
const USUAL_STIFFNESS = 40;
/** Easy families are proven in so many, and a second alignment of each pair would only slow them. */
const SINGLE_PRICINGS = 12;
/** While many labels are missing, dear cuts only drive the pairs to useless ones. So prices start under a cap, in points. */
const [FIRST_MAX_PRICE, MAX_PRICE_GROWTH] = [4, 1.08];
const ROUNDING_THRESHOLDS = [0.35, 0.65];

/**
 * The linear program in which each pair is a mix of its alignments, and cuts keep the order of letters transitive.
 * It holds only the labels and cuts that have been needed. Gaps must have no opening penalty.
 */
export class Relaxation {
  private readonly members: Address[];
  private readonly pairs: { address: Address; rows: number; cells: number }[] = [];
  private readonly pairList: Address;
  private readonly pricingTables: Address;
  private readonly separators: Address[];
  private readonly roundings: Address[];
  private width = 0;
  private pricings = 0;
  private capsPrices = true;
  /** How firmly the solver holds the variables near their last values, in points. */
  private stiffness = FIRST_STIFFNESS;
  /** The sequence whose letters are the next to be tried as the middle of triangles. */
  private nextMiddle = 0;

  constructor(
    private readonly objective: ListedObjective,
    private readonly memory: TableMemory,
  ) {
    const { kernels } = memory;
    const { lengths, matches, gaps } = objective;
    kernels.createSparseFamily(lengths.length, matches.partners.length, gaps.extend, gaps.endExtend);
    this.members = lengths.map((length, index) => kernels.createMember(index, length));
    kernels.allocateRows();
    memory.write(kernels.startsAddress(), matches.starts);
    memory.write(kernels.partnersAddress(), matches.partners);
    memory.write(kernels.weightsAddress(), matches.weights);
    lengths.forEach((rows, i) => {
      for (let j = i + 1; j < lengths.length; j++) {
        const address = kernels.createSparsePair(this.members[i], this.members[j]);
        this.pairs.push({ address, rows, cells: rows * (lengths[j] + 1) });
      }
    });
    this.pairList = kernels.allocateBytes(4 * this.pairs.length);
    memory.write(
      this.pairList,
      Int32Array.from(this.pairs, ({ address }) => address),
    );
    const mostCells = this.pairs.reduce((most, { cells }) => Math.max(most, cells), 0);
    this.pricingTables = kernels.createPricingTables(memory.threads, mostCells);
    kernels.allocateHorizons();
    this.separators = this.members.slice(0, SEPARATORS).map(() => kernels.createSeparator());
    this.roundings = ROUNDING_THRESHOLDS.map((threshold) => kernels.createRounding(threshold));
  }

  /** What `price` takes without a margin. */
  get boundWork(): number {
    return this.pairs.reduce((sum, { cells }) => sum + cells * WORK_PER_CELL, 0);
  }

  /** About what a round takes for its passes over the rows, whatever the solver does. */
  get upkeepWork(): number {
    return this.rowCount * ROW_PASSES_PER_ROUND * WORK_PER_ROW;
  }

  /** Makes an alignment the program's first solution. */
  async start(layout: Layout): Promise<void> {
    this.follow(layout);
    for (const { address } of this.pairs) this.memory.kernels.reserveLabels(address);
    await this.memory.inBatches(this.pairItems(10 * WORK_PER_ROW), 'startRows');
    await this.indexSolution();
  }

  /** The solver's zones are stretches of this alignment. */
  follow({ width, columns }: Layout): void {
    const address = this.memory.kernels.columnsAddress();
    columns.forEach((row, i) => this.memory.write(address + 4 * this.objective.first[i], row));
    this.width = width;
  }

  /**
   * Aligns every pair under the cuts' prices, and adds the labels that it takes. Without a margin, no alignment
   * that obeys the branches earns more than the points returned. With one they are only a guess.
   */
  async price(margin = Infinity): Promise<number> {
    const { memory, members, pairs } = this;
    const { kernels } = memory;
    for (const { address } of pairs) kernels.reserveLabels(address);
    const items = pairs.map(({ address, rows, cells }) => ({
      address,
      work: Math.min(cells, rows * 3 * margin) * WORK_PER_CELL + rows * 4 * WORK_PER_ROW,
    }));
    const looksTwice = Number(this.pricings++ >= SINGLE_PRICINGS);
    await memory.scoped(async () => {
      for (const member of members) kernels.allocatePriceSteps(member);
      memory.forEach(members, 'postPriceSteps');
      await memory.inBatches(items, 'pricePair', this.pricingTables, Math.min(margin, 2 ** 30), looksTwice);
    });
    return kernels.mostPoints(this.pairList, pairs.length);
  }

  /** Adds cuts that the solution breaks. Past `work`, it leaves the other sequences to the next round. */
  async separate(round: number, work = Infinity): Promise<void> {
    const { memory, members, separators } = this;
    const { kernels, meter } = memory;
    memory.forEach(members, 'dropIdleCuts');
    const limit = meter.spent + work;
    for (let left = members.length; left > 0; left -= separators.length) {
      const batch = separators.slice(0, left);
      for (const separator of batch)
        kernels.aimSeparator(separator, members[this.nextMiddle++ % members.length], round);
      memory.forEach(batch, 'findViolations');
      for (const separator of batch) {
        kernels.admitCuts(separator);
        await meter.spendOrStop(kernels.separationWorkOf(separator));
      }
      if (meter.spent >= limit) return;
    }
    // The first to be tried get the most cuts.
    this.nextMiddle += 1 + (round % separators.length);
  }

  /**
   * Moves the solution and the prices towards the optimum, by more passes if they take less than `work`. Returns by
   * about how many points the last pass moved them.
   */
  solve(work = 0): Promise<number> {
    const { memory } = this;
    const { kernels, meter } = memory;
    return memory.scoped(async () => {
      const levels = await this.writeProgram();
      const zones = levels.flat();
      const total = (read: (zone: Address) => number): number =>
        zones.reduce((sum, zone) => sum + read(zone), 0);
      const limit = meter.spent + work;
      for (const level of levels) memory.forEach(level, 'applyPrices');
      for (let pass = 0; pass < (meter.spent < limit ? MAX_PASSES : LEAST_PASSES); pass++) {
        for (const level of levels) memory.forEach(level, 'relaxZone');
        const rest = meter.spendOrStop(total((zone) => kernels.takeWork(zone)));
        if (rest) await rest;
      }
      memory.forEach(zones, 'keepSolution');
      await this.indexSolution();
      const movement = kernels.movementOf(zones[0]) * this.stiffness;
      this.adaptStiffness(
        total((zone) => kernels.priceShiftOf(zone)) / total((zone) => kernels.valueShiftOf(zone)),
      );
      return movement;
    });
  }

  /** Alignments that lie near the solution. */
  async round(turn: number): Promise<ScoredLayout[]> {
    const { memory, roundings } = this;
    const { kernels } = memory;
    const { lengths, first } = this.objective;
    memory.forEach(roundings, 'roundSolution', turn % lengths.length);
    await memory.meter.spendOrStop(roundings.length * this.rowCount * WORK_PER_ROW);
    return roundings.map((rounding) => {
      const { buffer } = memory.bytes;
      const width = kernels.roundedWidthOf(rounding);
      const columns = new Int32Array(buffer, kernels.roundedColumnsOf(rounding) >>> 0, first[lengths.length]);
      return {
        width,
        columns: lengths.map((_, i) => columns.slice(first[i], first[i + 1])),
        points: new Float64Array(buffer, kernels.roundedPointsOf(rounding) >>> 0, width).slice(),
      };
    });
  }

  /** Settles the order of two letters that the solution leaves open. Returns false if there are none. */
  branch(depth: number): boolean {
    const hasBranched = this.memory.kernels.branch(depth) !== 0;
    // A solution that is decided but no alignment breaks cuts that are too cheap.
    this.capsPrices &&= hasBranched;
    return hasBranched;
  }

  /** Takes the other side of the branch at a depth, and undoes those below it. */
  reverseBranch(depth: number): void {
    this.memory.kernels.reverseBranch(depth);
  }

  /** The cuts as `price` counts them, until the next `solve`. */
  copyPricedCuts(): CutReader {
    return copyPricedCuts(this.memory, this.members, this.objective.lengths);
  }

  private get rowCount(): number {
    return this.pairs.reduce((sum, { rows }) => sum + rows, 0);
  }

  /** Balances the two residuals (He, Yang and Wang 2000). Following the ratio alone would feed on itself. */
  private adaptStiffness(squaredRatio: number): void {
    if (!Number.isFinite(squaredRatio)) return;
    const wanted = Math.sqrt(USUAL_STIFFNESS * Math.sqrt(squaredRatio));
    const factor = Math.sqrt(Math.sqrt(wanted / this.stiffness));
    this.stiffness = Math.min(Math.max(this.stiffness * factor, LEAST_STIFFNESS), MAX_STIFFNESS);
  }

  private indexSolution(): Promise<void> {
    return this.memory.inBatches(this.pairItems(WORK_PER_ROW), 'indexSolution');
  }

  private pairItems(workPerRow: number): WorkItem[] {
    return this.pairs.map(({ address, rows }) => ({ address, work: rows * workPerRow }));
  }

  /** Returns the zones, level by level from the root. */
  private async writeProgram(): Promise<Address[][]> {
    const { memory, members } = this;
    const { kernels } = memory;
    const leaves = Math.min(kernels.variableCount() / VARIABLES_PER_LEAF, MAX_LEAVES);
    const depth = Math.floor(Math.log2(Math.max(leaves, 1)));
    kernels.createZones(2 ** depth, this.width, this.stiffness);
    memory.forEach(members, 'countProgram');
    const constraints = kernels.allocateProgram();
    await memory.meter.spendOrStop(3 * this.rowCount * WORK_PER_ROW);
    memory.forEach(members, 'writeVariables');
    const maxPrice = this.capsPrices ? FIRST_MAX_PRICE * MAX_PRICE_GROWTH ** this.pricings : Infinity;
    memory.forEach(members, 'writeConstraints', Math.round(Math.min(maxPrice, 2 ** 30)));
    await memory.meter.spendOrStop(constraints * WORK_PER_CONSTRAINT);
    // Threads take items in turn, so in this order each has a zone's children too, and keeps them in its cache.
    const levels = [[1]];
    while (levels.length <= depth)
      levels.push([0, 1].flatMap((side) => levels.at(-1).map((parent) => 2 * parent + side)));
    return levels.map((level) => level.map((zone) => kernels.zoneAt(zone)));
  }
}
