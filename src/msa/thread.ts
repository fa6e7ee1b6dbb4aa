// The script of the threads that help with an alignment.
import { Meter } from '../runtime/meter.js';
import { takePart, type Assignment, type Routine } from '../runtime/team.js';
import { serveTasks, type TaskContext } from '../runtime/thread-pool.js';
import { TIGHTEN_PAIRS } from './bounds/banded/pair-bound.js';
import { serveKernelBoard } from './bounds/kernel-board.js';
import { AVERAGE_PATHS } from './model/consistency.js';
import { MATCH_LATER } from './model/posteriors.js';
import { PLACE } from './extend/placement.js';
import { ALIGN_SUBTREE } from './progressive/progressive.js';
import { NEAREST_SEEDS, SPAN_BUCKET } from './tree/spanning-tree.js';

const ROUTINES: Routine<never, never, unknown>[] = [
  NEAREST_SEEDS,
  SPAN_BUCKET,
  ALIGN_SUBTREE,
  PLACE,
  MATCH_LATER,
  AVERAGE_PATHS,
  TIGHTEN_PAIRS,
];

const TASKS = {
  serveKernelBoard,
  takePart: (assignment: Assignment, { signal }: TaskContext) =>
    takePart(
      ROUTINES.find(({ name }) => name === assignment.routine)!,
      assignment,
      new Meter(signal),
    ),
};

serveTasks(TASKS);
