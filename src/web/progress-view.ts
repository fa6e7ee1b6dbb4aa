import { History, type Moment } from '../report/history.js';
import { plotGap } from '../report/plot.js';
import { byId, say } from './elements.js';
import type { Progress } from './messages.js';

const REDRAW_MILLISECONDS = 200;

/** The bar, the clock and the plot of the closing gap. */
export class ProgressView {
  private readonly bar = byId<HTMLProgressElement>('bar');
  private readonly plot = plotGap(byId('plot'));
  private history = new History();
  private latest?: Progress;
  private timer?: ReturnType<typeof setInterval>;

  start(): void {
    const startedAt = performance.now();
    const redraw = (): void => this.draw((performance.now() - startedAt) / 1000);
    this.history = new History();
    this.latest = undefined;
    this.timer = setInterval(redraw, REDRAW_MILLISECONDS);
    byId('running').hidden = false;
    redraw();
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
      ? `Proving (${stage}): score ${moment.score}, at most ${moment.bound - moment.score} below the optimum`
      : `Aligning (${stage})`;
    this.bar.value = moment ? Math.max(share, this.history.closed) : share;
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
