import type { MessagePort } from 'node:worker_threads';
import { alignFamily, type FamilyOutcome, type FamilyTask } from './task.js';

/** A message on `interrupts` ends the search gently, so that the best alignment so far is written. */
export default async function alignFamilyOnThread(message: {
  task: FamilyTask;
  interrupts: MessagePort;
}): Promise<FamilyOutcome> {
  const controller = new AbortController();
  message.interrupts.once('message', () => controller.abort());
  try {
    return await alignFamily(message.task, controller.signal);
  } finally {
    message.interrupts.close();
  }
}
