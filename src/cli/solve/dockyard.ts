import { DockyardRobot } from '../../domains/dockyard/domain.js';
import { type Dockyard, parseDockyard, randomDockyard } from '../../domains/dockyard/instance.js';
import { InputError } from '../../errors.js';
import { decode } from '../../formats/decode.js';
import { load, sourceOf } from '../../formats/read.js';
import { writeOutput } from '../output.js';
import type { Puzzle, SolveFlags } from './run.js';

export interface DockyardFlags extends SolveFlags {
  seed?: number;
  locations?: number;
  containers?: number;
  printInstance?: boolean;
}

const PAPER_SIZE = { locations: 5, containers: 8 };

async function instanceFor(path: string | undefined, flags: DockyardFlags): Promise<Dockyard> {
  const { seed, locations = PAPER_SIZE.locations, containers = PAPER_SIZE.containers } = flags;
  if (path === undefined) {
    if (seed === undefined) throw new InputError('give an instance file, or --seed for a random instance');
    return randomDockyard(seed, { locations, containers });
  }
  if ((seed ?? flags.locations ?? flags.containers) !== undefined) {
    throw new InputError('--seed, --locations and --containers make a random instance, so they take no file');
  }
  const content = await load(path);
  try {
    return parseDockyard(decode(content, () => {}).join(''));
  } catch (error) {
    throw new InputError(`${sourceOf(path)}: ${(error as Error).message}`, { cause: error });
  }
}

export async function prepare([path]: string[], flags: DockyardFlags): Promise<Puzzle | undefined> {
  const yard = await instanceFor(path, flags);
  if (flags.printInstance) return void writeOutput(undefined, `${JSON.stringify(yard)}\n`);
  const robot = new DockyardRobot(yard);
  return {
    spec: {
      module: new URL('../../domains/dockyard/domain.js', import.meta.url),
      settings: yard,
      identity: `dockyard ${JSON.stringify(yard)}`,
    },
    nameMoves: ({ states, moves }) =>
      moves.map((move, step) => robot.describe(states[step], move, states[step + 1])),
    separator: '\n',
  };
}
