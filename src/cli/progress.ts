import { isTerminal, STANDARD_ERROR } from './streams.js';

export interface ProgressBar {
  /** `fraction` runs from 0 to 1. */
  update(fraction: number, text: string): void;
  /** Erases the bar. Call it before printing anything else. */
  stop(): void;
}

const HIDDEN: ProgressBar = { update: () => {}, stop: () => {} };

/** A bar on standard error if that is a terminal, and nothing otherwise. */
export async function startProgress(flags: { quiet?: boolean }): Promise<ProgressBar> {
  if (flags.quiet || !isTerminal(STANDARD_ERROR)) return HIDDEN;
  const { SingleBar, Presets } = await import('cli-progress');
  // Lines are cut to the terminal's width rather than unwrapped, which a killed run could not undo.
  const bar = new SingleBar(
    { format: '{bar} {text}', barsize: 20, linewrap: true, clearOnComplete: true, gracefulExit: false },
    Presets.shades_classic,
  );
  let started = false;
  return {
    update(fraction, text) {
      if (started) bar.update(fraction, { text });
      else bar.start(1, fraction, { text });
      started = true;
    },
    stop() {
      bar.stop();
      started = false;
    },
  };
}
