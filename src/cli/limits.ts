import { defaultMemoryBytes } from '#host';
import type { Limits } from '../runtime/limits.js';
import { countdown } from '../runtime/time-limit.js';
import { EXIT, tell } from './exit.js';
import { interruptSignal } from './interrupt.js';
import type { CommonFlags, SearchFlags } from './options.js';

const GRACE_SECONDS = 1;

/** What all the stages of a command share: one time limit, one memory limit, and the signals that stop it. */
export class CommandLimits {
  private readonly secondsLeft: () => number | undefined;

  /** A family of a batch has the batch's signal, and keeps its warnings for it. */
  constructor(
    private readonly flags: CommonFlags & Pick<SearchFlags, 'memory' | 'threads' | 'timeLimit'>,
    private readonly signal = interruptSignal(),
    private readonly onWarning = (message: string): void => tell(flags, message),
  ) {
    this.secondsLeft = countdown(flags.timeLimit);
  }

  /** The library's options for a stage that starts now. */
  get now(): Limits & { signal: AbortSignal } {
    const { flags, signal, onWarning } = this;
    return {
      signal,
      timeLimitSeconds: this.secondsLeft(),
      memoryBytes: flags.memory ?? defaultMemoryBytes(),
      threads: flags.threads,
      onWarning,
    };
  }

  /** Like `now`, but with a moment's grace after a stop, so that a run which used up its time still gets its report. */
  get forLastStage(): Limits {
    const { now } = this;
    if (now.signal.aborted) return { ...now, signal: undefined, timeLimitSeconds: GRACE_SECONDS };
    return { ...now, timeLimitSeconds: Math.max(GRACE_SECONDS, now.timeLimitSeconds ?? Infinity) };
  }

  /** Sets the exit code. An interrupt, in whichever stage, goes before any other. */
  finish(exitCode: number = EXIT.done): void {
    process.exitCode = this.signal.aborted ? EXIT.interrupted : exitCode;
  }
}
