// The script of the threads that help with an alignment.
import { serveTasks } from '../runtime/thread-pool.js';
import { serveJobBoard } from './bounds/job-board.js';

const TASKS = { serveJobBoard };

export type HelperTasks = typeof TASKS;

serveTasks(TASKS);
