// The entry point of a thread that aligns whole families.
import { serveTasks, type TaskContext } from '../../runtime/thread-pool.js';
import { alignFamily, type FamilyTask } from './task.js';

const TASKS = { alignFamily: (task: FamilyTask, { signal }: TaskContext) => alignFamily(task, signal) };

export type BatchTasks = typeof TASKS;

serveTasks(TASKS);
