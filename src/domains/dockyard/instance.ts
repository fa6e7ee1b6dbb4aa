import { InputError } from '../../errors.js';
import { scramble } from '../../search/nodes/states.js';

/** Locations and containers are numbered from 0, in the order of their lists. */
export interface Dockyard {
  /** Points in the plane. Each has one pile and one crane. */
  locations: [number, number][];
  /** Where the robot starts. */
  robot: number;
  /** Each starts on the pile at `from`, above the earlier ones there. */
  containers: { from: number; to: number }[];
}

export const MAX_LOCATIONS = 64;
export const MAX_CONTAINERS = 64;
const MAX_COORDINATE = 1e9;

/** A counter through a fixed hash, so that a seed means the same in every release. */
function seededRandom(seed: number): () => number {
  let state = scramble(seed) ^ Math.floor(seed / 2 ** 32);
  return () => (scramble((state = (state + 0x9e3779b9) | 0)) >>> 0) / 2 ** 32;
}

/** As in Hatem, Burns and Ruml (2018), the locations are random points of the unit square. */
export function randomDockyard(seed: number, size: { locations: number; containers: number }): Dockyard {
  checkSize(size.locations, size.containers);
  const random = seededRandom(seed);
  const place = (): number => Math.floor(random() * size.locations);
  return {
    locations: Array.from({ length: size.locations }, () => [random(), random()]),
    robot: place(),
    containers: Array.from({ length: size.containers }, () => ({ from: place(), to: place() })),
  };
}

function checkSize(locations: number, containers: number): void {
  if (locations < 1 || locations > MAX_LOCATIONS) {
    throw new InputError(`a dockyard has 1 to ${MAX_LOCATIONS} locations, not ${locations}`);
  }
  if (containers > MAX_CONTAINERS) {
    throw new InputError(`a dockyard has at most ${MAX_CONTAINERS} containers, not ${containers}`);
  }
}

const fieldsOf = (value: unknown): Record<string, unknown> => Object(value) as Record<string, unknown>;

function refuse(name: string, wanted: string, value: unknown): never {
  throw new InputError(`${name} must be ${wanted}, not ${JSON.stringify(value)?.slice(0, 40) ?? 'missing'}`);
}

function pointOf(value: unknown, index: number): [number, number] {
  const isCoordinate = (item: unknown): boolean =>
    typeof item === 'number' && Math.abs(item) <= MAX_COORDINATE;
  if (Array.isArray(value) && value.length === 2 && value.every(isCoordinate))
    return value as [number, number];
  return refuse(`locations[${index}]`, `a point [x, y] within ${MAX_COORDINATE} of 0`, value);
}

/** Reads the JSON form of a `Dockyard`. */
export function parseDockyard(text: string): Dockyard {
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch (error) {
    throw new InputError(`this is not JSON (${(error as Error).message})`);
  }
  const { locations, robot, containers } = fieldsOf(document);
  if (!Array.isArray(locations)) return refuse('locations', 'a list of points', locations);
  if (!Array.isArray(containers)) return refuse('containers', 'a list', containers);
  checkSize(locations.length, containers.length);
  const place = (name: string, value: unknown): number =>
    typeof value === 'number' && value in locations
      ? value
      : refuse(name, `a location from 0 to ${locations.length - 1}`, value);
  return {
    locations: locations.map(pointOf),
    robot: place('robot', robot),
    containers: containers.map(fieldsOf).map(({ from, to }, index) => ({
      from: place(`containers[${index}].from`, from),
      to: place(`containers[${index}].to`, to),
    })),
  };
}
