import { History, type Moment } from '../report/history.js';
import { plotGap } from '../report/plot.js';
import { scoreGap } from '../report/verdict.js';
import { byId, say } from './elements.js';
import type { Progress } from './messages.js';

const REDRAW_MILLISECONDS = 200;
/** A bar that stands still for longer looks like a hang, so it then shows only that work goes on. */
const STILL_SECONDS = 3;

/** The bar, the clock and the plot of the closing gap. */
export class ProgressView {
  private readonly bar = byId<HTMLProgressElement>('bar');
  private readonly plot = plotGap(byId('plot'));
  private history = new History();
  private latest?: Progress;
  private shown = { share: 0, sinceSeconds: 0 };
  private timer?: ReturnType<typeof setInterval>;

  start(): void {
    const startedAt = performance.now();
    const redraw = (): void => this.draw((performance.now() - startedAt) / 1000);
    this.history = new History();
    this.latest = undefined;
    this.shown = { share: 0, sinceSeconds: 0 };
    this.timer = setInterval(redraw, REDRAW_MILLISECONDS);
    byId('running').hidden = false;
    redraw();
    // Not the Stop button, which a second Enter would press.
    byId('running').focus();
  }

  record(progress: Progress): void {
    this.latest = progress;
    if (progress.moment) this.history.record(progress.moment);
  }

  /** The plot stays if it is given an end. */
  finish(end?: Moment): void {
    clearInterval(this.timer);
    byId('running').hidden = true;
    if (end) this.history.record(end);
    this.drawPlot(end !== undefined);
  }

  private draw(seconds: number): void {
    const { stage = 'starting', share = 0, moment } = this.latest ?? {};
    const doing = moment
      ? `Proving (${stage}): score ${moment.score}, at most ${scoreGap(moment.bound, moment.score)} below the optimum`
      : `Aligning (${stage})`;
    const done = moment ? Math.max(share, this.history.closed) : share;
    if (Math.abs(done - this.shown.share) > 0.005) this.shown = { share: done, sinceSeconds: seconds };
    if (seconds - this.shown.sinceSeconds > STILL_SECONDS) this.bar.removeAttribute('value');
    else this.bar.value = done;
    say('stage', `${Math.floor(seconds)} s · ${doing}`);
    this.drawPlot(true);
  }

  private drawPlot(isWanted: boolean): void {
    const { moments } = this.history;
    const isShown = isWanted && moments.length > 1;
    byId('search').hidden = !isShown;
    if (isShown) this.plot(moments);
  }
}
