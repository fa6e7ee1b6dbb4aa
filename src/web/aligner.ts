import { startThread } from '#host';
import type { Thread } from '../runtime/thread.js';
import { BUILT } from './built.js';
import type { AlignRequest, Order, Outcome, Progress, Reply } from './messages.js';

interface Listeners {
  onProgress: (progress: Progress) => void;
  /** Called some time after the outcome. */
  onConfidence: (confidence: number[] | Error) => void;
}

/** Aligns on another thread, one request at a time. The thread starts while the user is still pasting. */
export class Aligner {
  private thread?: Thread = this.start();
  /** Set while the thread is at work. */
  private onReply?: (reply: Reply) => void;

  align(request: AlignRequest, { onProgress, onConfidence }: Listeners): Promise<Outcome> {
    // Nobody wants the last request's confidence any more.
    if (this.onReply) this.endThread();
    return new Promise((resolve, reject) => {
      let fail: (error: Error) => void = reject;
      this.onReply = (reply) => {
        if ('progress' in reply) return onProgress(reply.progress);
        if ('outcome' in reply) {
          fail = onConfidence;
          return resolve(reply.outcome);
        }
        this.onReply = undefined;
        if ('confidence' in reply) onConfidence(reply.confidence);
        else fail(Object.assign(new Error(), reply.failure));
      };
      (this.thread ??= this.start()).post(request satisfies Order);
    });
  }

  /** The request then ends with its best alignment so far. */
  stop(): void {
    this.thread?.post('stop' satisfies Order);
  }

  private start(): Thread {
    const thread = startThread(BUILT.threadScript);
    thread.onMessage((reply: Reply) => this.onReply?.(reply));
    thread.onDeath((cause) => {
      this.endThread();
      this.onReply?.({ failure: { message: `the browser ended the work: ${cause}` } });
    });
    return thread;
  }

  private endThread(): void {
    void this.thread?.terminate();
    this.thread = undefined;
  }
}
