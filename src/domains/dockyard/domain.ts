import type { Domain, Successors } from '../../search/domain.js';
import { BitFields, bitsBelow } from '../bit-fields.js';
import { exactCost } from '../exact-cost.js';
import type { Dockyard } from './instance.js';

// Moves. Each of the first four is undone by its neighbour, `move ^ 1`. A drive adds where it started.
const [TAKE, PUT, LOAD, UNLOAD, DRIVE] = [0, 1, 2, 3, 4];
const VERBS = ['take', 'put', 'load', 'unload'];

// A container's slot at its location. On the pile, it adds the number of containers below it.
const [ON_ROBOT, IN_CRANE, ON_PILE] = [0, 1, 2];
const NONE = -1;

const LOAD_COST = exactCost(0.01);
const COST_PER_LEVEL = exactCost(0.05);
const HASHED_CONTAINERS = 5;

/**
 * The dockyard robot of Hatem, Burns and Ruml (2018). A state has a field for each container, with its slot
 * above its location, and a last one for the robot's location.
 */
export class DockyardRobot implements Domain {
  readonly stateWords: number;
  readonly moveBits: number;
  private readonly fields: BitFields;
  private readonly containers: number;
  private readonly locations: number;
  private readonly locationBits: number;
  private readonly goals: Int32Array;
  private readonly distances: Float64Array;

  // What `survey` found at the robot's location.
  private here = 0;
  private carried = NONE;
  private lifted = NONE;
  private top = NONE;
  private height = 0;

  constructor(private readonly yard: Dockyard) {
    this.containers = yard.containers.length;
    this.locations = yard.locations.length;
    this.locationBits = bitsBelow(this.locations);
    this.fields = new BitFields(
      this.containers + 1,
      this.locationBits + bitsBelow(ON_PILE + this.containers),
    );
    this.stateWords = this.fields.words;
    this.moveBits = bitsBelow(DRIVE + this.locations);
    this.goals = Int32Array.from(yard.containers, ({ to }) => to);
    this.distances = Float64Array.from(
      yard.locations.flatMap(([x, y]) => yard.locations.map(([u, v]) => exactCost(Math.hypot(x - u, y - v)))),
    );
  }

  start(state: Uint32Array): number {
    const heights = this.yard.locations.map(() => 0);
    const places = this.yard.containers.map(({ from }) => this.placeOf(from, ON_PILE + heights[from]++));
    this.fields.pack([...places, this.yard.robot], state);
    return this.survey(state);
  }

  isGoal(state: Uint32Array): boolean {
    return this.goals.every((goal, container) => this.locationOf(this.fields.get(state, container)) === goal);
  }

  expand(state: Uint32Array, successors: Successors): void {
    const h = this.survey(state);
    const { here, carried, height, distances, locations } = this;
    for (let move = TAKE; move < DRIVE; move++) {
      const container = this.containerFor(move);
      if (container === NONE || (move ^ 1) === successors.move) continue;
      const before = this.fields.get(state, container);
      this.handle(state, move);
      successors.add(state, move < LOAD ? COST_PER_LEVEL * (height + 1) : LOAD_COST, h, move);
      this.fields.set(state, container, before);
    }
    for (let to = 0; to < locations; to++) {
      if (to === here || DRIVE + to === successors.move) continue;
      const change = carried === NONE ? 0 : this.toGoal(carried, to) - this.toGoal(carried, here);
      this.drive(state, to);
      successors.add(state, distances[here * locations + to], h + change, DRIVE + here);
    }
  }

  undo(state: Uint32Array, move: number): void {
    this.survey(state);
    if (move >= DRIVE) this.drive(state, move - DRIVE);
    else this.handle(state, move ^ 1);
  }

  /** The locations of the first few containers, which change only when the robot carries one of them. */
  bucketHash(state: Uint32Array): number {
    let hash = 0;
    for (let container = 0; container < Math.min(this.containers, HASHED_CONTAINERS); container++) {
      hash = hash * this.locations + this.locationOf(this.fields.get(state, container));
    }
    return hash;
  }

  /** In words, such as "load 3" for a container or "move 2" for a location. */
  describe(before: Uint32Array, move: number, after: Uint32Array): string {
    this.survey(before);
    if (move >= DRIVE) return `move ${this.fields.get(after, this.containers)}`;
    return `${VERBS[move]} ${this.containerFor(move)}`;
  }

  /** Looks around the robot, and returns `h`: the containers' distances to their goals, added up. */
  private survey(state: Uint32Array): number {
    this.here = this.fields.get(state, this.containers);
    this.carried = this.lifted = this.top = NONE;
    this.height = 0;
    let h = 0;
    for (let container = 0; container < this.containers; container++) {
      const place = this.fields.get(state, container);
      const location = this.locationOf(place);
      h += this.toGoal(container, location);
      if (location !== this.here) continue;
      const slot = place >> this.locationBits;
      if (slot === ON_ROBOT) this.carried = container;
      else if (slot === IN_CRANE) this.lifted = container;
      else if (slot - ON_PILE >= this.height) {
        this.top = container;
        this.height = slot - ON_PILE + 1;
      }
    }
    return h;
  }

  /** The container that a crane's move would handle, if the move is possible. */
  private containerFor(move: number): number {
    if (move === PUT) return this.lifted;
    if (move === LOAD) return this.carried === NONE ? this.lifted : NONE;
    if (this.lifted !== NONE) return NONE;
    return move === UNLOAD ? this.carried : this.top;
  }

  private handle(state: Uint32Array, move: number): void {
    const slot = move === PUT ? ON_PILE + this.height : move === LOAD ? ON_ROBOT : IN_CRANE;
    this.fields.set(state, this.containerFor(move), this.placeOf(this.here, slot));
  }

  private drive(state: Uint32Array, to: number): void {
    this.fields.set(state, this.containers, to);
    if (this.carried !== NONE) this.fields.set(state, this.carried, this.placeOf(to, ON_ROBOT));
  }

  private placeOf(location: number, slot: number): number {
    return (slot << this.locationBits) | location;
  }

  private locationOf(place: number): number {
    return place & ((1 << this.locationBits) - 1);
  }

  private toGoal(container: number, location: number): number {
    return this.distances[location * this.locations + this.goals[container]];
  }
}

export function createDomain(yard: Dockyard): Domain {
  return new DockyardRobot(yard);
}
