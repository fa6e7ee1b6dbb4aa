import type { Meter } from './meter.js';
import { ThreadPool } from './thread-pool.js';

/** A function that a team runs on many inputs. `common` and the inputs are cloned, so large arrays should be shared. */
export interface Routine<Common, Input, Output> {
  name: string;
  run(common: Common, input: Input, meter: Meter): Output | Promise<Output>;
}

export interface Assignment {
  routine: string;
  common: unknown;
  inputs: readonly unknown[];
  /** The next input that no thread has taken. */
  next: Int32Array;
  /** Becomes 1 once any thread's meter `wasHurried`. */
  hurried: Int32Array;
}

/** Less work, in the meter's units, is done before a thread could start. */
const WORK_PER_THREAD = 1.2e8;

export const canShareMemory = (): boolean => typeof SharedArrayBuffer !== 'undefined';

/** Memory that other threads see without a copy, where the host allows that. */
export const sharedBuffer = (bytes: number): ArrayBufferLike =>
  canShareMemory() ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);

export function sharedCopy<Numbers extends Int32Array | Float32Array>(numbers: Numbers): Numbers {
  const copy = new (numbers.constructor as new (buffer: ArrayBufferLike) => Numbers)(
    sharedBuffer(numbers.byteLength),
  );
  copy.set(numbers);
  return copy;
}

/** Takes inputs until none is left, and gives the outputs by index. */
export async function takePart<Output>(
  routine: Routine<never, never, Output>,
  { common, inputs, next, hurried }: Assignment,
  meter: Meter,
  onTaken?: (index: number) => void,
): Promise<Map<number, Output>> {
  const outputs = new Map<number, Output>();
  for (let index = Atomics.add(next, 0, 1); index < inputs.length; index = Atomics.add(next, 0, 1)) {
    onTaken?.(index);
    outputs.set(index, await routine.run(common as never, inputs[index] as never, meter));
    if (meter.due) await meter.rest();
  }
  if (meter.wasHurried) Atomics.store(hurried, 0, 1);
  return outputs;
}

/** This thread and some of a pool, which share out the inputs of a routine. Outputs do not depend on who made them. */
export class Team {
  private pool?: ThreadPool<{ takePart(assignment: Assignment): Map<number, unknown> }>;

  /** `script` gives the text of a thread that serves `takePart` for every routine. */
  constructor(
    readonly meter: Meter,
    private readonly threads: number,
    private readonly script: () => string,
  ) {}

  /** `work` is a guess at all the inputs' work. `onShare` hears what share of the inputs has been taken. */
  async map<Common, Input, Output>(
    routine: Routine<Common, Input, Output>,
    common: Common,
    inputs: readonly Input[],
    { work, onShare }: { work: number; onShare?: (share: number) => void },
  ): Promise<Output[]> {
    const cells = new Int32Array(sharedBuffer(8));
    const assignment = { routine: routine.name, common, inputs, next: cells, hurried: cells.subarray(1) };
    const worthwhile = Math.floor(work / (this.pool ? WORK_PER_THREAD / 8 : WORK_PER_THREAD));
    const helpers = canShareMemory() ? Math.min(this.threads - 1, inputs.length - 1, worthwhile) : 0;
    const parts = Array.from({ length: Math.max(0, helpers) }, () => {
      this.pool ??= new ThreadPool({ entry: this.script(), size: this.threads - 1 });
      return this.pool.run('takePart', assignment, { stop: this.meter.signal });
    });
    // A thread that has taken nothing is not waited for, and may fail when the pool closes.
    for (const part of parts) part.catch(() => {});
    // What else waits for this thread is best done now, while the others are busy.
    if (helpers > 0) await this.meter.rest();
    const outputs = await takePart(routine, assignment, this.meter, (index) =>
      onShare?.(index / inputs.length),
    );
    for (const part of parts) {
      if (outputs.size === inputs.length) break;
      for (const [index, output] of await part) outputs.set(index, output as Output);
    }
    if (Atomics.load(assignment.hurried, 0)) this.meter.wasHurried = true;
    return inputs.map((_, index) => outputs.get(index)!);
  }

  async close(): Promise<void> {
    await this.pool?.close();
  }
}
