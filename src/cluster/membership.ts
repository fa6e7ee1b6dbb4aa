import type { Connection } from './connection.js';
import type { Failure } from './messages.js';
import type { Heartbeat } from './registry.js';

/** Workers send a heartbeat every second. One that misses this many looks has gone. */
const LOOKS_TO_FORGET = 20;
const LOOKS_TO_TELL = 6;

/** Who works on a workload. It tells the user of their faults, and of having nobody. */
export class Membership {
  slots = 0;
  /** The memory of each worker that takes part. */
  readonly workers = new Map<string, number>();
  private readonly lastHeard = new Map<string, { beat: number; look: number }>();
  private looks = 0;
  private emptyLooks = 0;

  /** `told` holds the subjects already shown, which a run's later workloads would only repeat. */
  constructor(
    private readonly connection: Connection,
    private readonly told: Set<string>,
  ) {}

  update(heartbeats: readonly [worker: string, heartbeat: Heartbeat][]): void {
    const look = ++this.looks;
    this.slots = 0;
    this.workers.clear();
    for (const [worker, { lanes, memoryBytes, refusal, beat }] of heartbeats) {
      if (this.lastHeard.get(worker)?.beat !== beat) this.lastHeard.set(worker, { beat, look });
      // A thousand workers with one fault make one line.
      if (refusal !== undefined) this.tellOnce(refusal, `worker ${worker} cannot take part: ${refusal}`);
      else if (look - this.lastHeard.get(worker)!.look < LOOKS_TO_FORGET) {
        this.slots += lanes;
        this.workers.set(worker, memoryBytes);
      }
    }
    const { notify, address } = this.connection;
    if (this.slots > 0) {
      if (this.emptyLooks >= LOOKS_TO_TELL) notify('a worker has joined');
      this.emptyLooks = 0;
    } else if (++this.emptyLooks === LOOKS_TO_TELL) {
      notify(`waiting for a worker; start one with: exalign worker --queue ${address.label} --work-dir DIR`);
    }
  }

  tellOfFailure({ worker, cause }: Failure): void {
    this.tellOnce(worker, `worker ${worker} failed a task, which goes to another: ${cause}`);
  }

  private tellOnce(subject: string, message: string): void {
    if (!this.told.has(subject)) this.connection.notify(message);
    this.told.add(subject);
  }
}
