// The entry point of a thread that aligns whole families.
import { serveTask } from '../../runtime/node/task-pool.js';
import { alignFamily } from './align-family.js';
import type { FamilyTask } from './task.js';

export default serveTask((task: FamilyTask, { signal }) => alignFamily(task, signal));
