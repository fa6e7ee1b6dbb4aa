import { isTerminal, STANDARD_ERROR } from './streams.js';

export interface ProgressBar {
  /** `fraction` runs from 0 to 1. */
  update(fraction: number, text: string): void;
  /** Erases the bar. */
  stop(): void;
}

const HIDDEN: ProgressBar = { update: () => {}, stop: () => {} };

/** Set while a bar is showing. It returns a function that draws the bar again. */
let eraseBar: (() => () => void) | undefined;

/** Lets `print` write whole lines to standard error. A bar that is showing moves below them. */
export function aboveBar(print: () => void): void {
  const redraw = eraseBar?.();
  print();
  redraw?.();
}

/** A bar on standard error if that is a terminal, and nothing otherwise. */
export async function startProgress(flags: { quiet?: boolean }): Promise<ProgressBar> {
  if (flags.quiet || !isTerminal(STANDARD_ERROR)) return HIDDEN;
  // The terminal may hang up.
  process.stderr.on('error', () => {});
  const { SingleBar, Presets } = await import('cli-progress');
  // Lines are cut to the terminal's width rather than unwrapped, which a killed run could not undo.
  const bar = new SingleBar(
    { format: '{bar} {text}', barsize: 20, linewrap: true, clearOnComplete: true, gracefulExit: false },
    Presets.shades_classic,
  );
  const progress: ProgressBar = {
    update(fraction, text) {
      if (eraseBar) bar.update(fraction, { text });
      else bar.start(1, fraction, { text });
      eraseBar = () => {
        progress.stop();
        return () => progress.update(fraction, text);
      };
    },
    stop() {
      bar.stop();
      eraseBar = undefined;
    },
  };
  return progress;
}

/** Moves the bar through each stage of a run. `figures` may add to its text. */
export function showShare(
  bar: ProgressBar,
  figures = (): string => '',
): (share: number, stage: string) => void {
  const startedAt = performance.now();
  return (share, stage) => {
    if (bar === HIDDEN) return;
    bar.update(share, `${Math.round((performance.now() - startedAt) / 1000)} s | ${figures()}${stage}`);
  };
}
