// The entry point of a thread that aligns whole families.
import { borrowFrom, type IdleCores } from '../../runtime/idle-cores.js';
import { serveTask, type TaskContext } from '../../runtime/node/task-pool.js';
import { alignFamily } from './align-family.js';
import type { FamilyTask } from './task.js';

export default serveTask((task: FamilyTask, { setup, signal }: TaskContext<IdleCores | undefined>) => {
  borrowFrom(setup);
  return alignFamily(task, signal);
});
