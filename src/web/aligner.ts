import { startThread } from '#host';
import type { Thread } from '../runtime/thread.js';
import { BUILT } from './built.js';
import type { Job, Order, Outcome, Progress, Reply } from './job.js';

/** Aligns on another thread, one job at a time. The thread starts while the user is still pasting. */
export class Aligner {
  private thread?: Thread = this.start();
  private onReply?: (reply: Reply) => void;

  align(job: Job, onProgress: (progress: Progress) => void): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      this.onReply = (reply) => {
        if ('progress' in reply) onProgress(reply.progress);
        else if ('outcome' in reply) resolve(reply.outcome);
        else reject(new Error(reply.failure));
      };
      (this.thread ??= this.start()).post(job satisfies Order);
    });
  }

  /** The job then ends with its best alignment so far. */
  stop(): void {
    this.thread?.post('stop' satisfies Order);
  }

  private start(): Thread {
    const thread = startThread(BUILT.threadScript, {});
    thread.onMessage((reply: Reply) => this.onReply?.(reply));
    thread.onDeath((cause) => {
      void thread.terminate();
      this.thread = undefined;
      this.onReply?.({ failure: `the browser ended the alignment: ${cause}` });
    });
    return thread;
  }
}
