import type { Connection } from './connection.js';
import type { Heartbeat } from './registry.js';

/** Workers send a heartbeat every second. One that misses this many looks has gone. */
const LOOKS_TO_FORGET = 20;
const LOOKS_TO_TELL = 6;

/** Who works on a workload. It tells the user of refusals, and of having nobody. */
export class Membership {
  slots = 0;
  private readonly lastHeard = new Map<string, { beat: number; look: number }>();
  private looks = 0;
  private emptyLooks = 0;

  /** `told` holds the refusals already shown, which a run's later workloads would only repeat. */
  constructor(
    private readonly connection: Connection,
    private readonly told: Set<string>,
  ) {}

  update(heartbeats: readonly [worker: string, heartbeat: Heartbeat][]): void {
    const look = ++this.looks;
    this.slots = 0;
    for (const [worker, { lanes, refusal, beat }] of heartbeats) {
      if (this.lastHeard.get(worker)?.beat !== beat) this.lastHeard.set(worker, { beat, look });
      if (refusal !== undefined) this.tellRefusal(worker, refusal);
      else if (look - this.lastHeard.get(worker)!.look < LOOKS_TO_FORGET) this.slots += lanes;
    }
    const { notify, address } = this.connection;
    if (this.slots > 0) {
      if (this.emptyLooks >= LOOKS_TO_TELL) notify('a worker has joined');
      this.emptyLooks = 0;
    } else if (++this.emptyLooks === LOOKS_TO_TELL) {
      notify(`waiting for a worker; start one with: exalign worker --queue ${address.label} --work-dir DIR`);
    }
  }

  /** A thousand workers with one fault make one line. */
  private tellRefusal(worker: string, refusal: string): void {
    if (this.told.has(refusal)) return;
    this.told.add(refusal);
    this.connection.notify(`worker ${worker} cannot take part: ${refusal}`);
  }
}
