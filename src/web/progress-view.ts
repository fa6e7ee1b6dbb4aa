import { History } from '../report/history.js';
import { plotGap } from '../report/plot.js';
import { byId, say } from './elements.js';
import type { Progress } from './job.js';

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
    this.history.record(progress);
  }

  /** The plot stays if it is given an end. */
  finish(end?: Progress): void {
    clearInterval(this.timer);
    byId('running').hidden = true;
    if (end) this.history.record(end);
    this.drawPlot(end !== undefined);
  }

  private draw(seconds: number): void {
    const { latest } = this;
    if (latest) this.bar.value = this.history.closed;
    else this.bar.removeAttribute('value');
    const gap = latest
      ? `: score ${latest.score}, at most ${latest.bound - latest.score} below the optimum`
      : '';
    say('stage', `${Math.floor(seconds)} s · ${latest?.stage ?? 'reading'}${gap}`);
    this.drawPlot(true);
  }

  private drawPlot(isWanted: boolean): void {
    const { moments } = this.history;
    const isShown = isWanted && moments.length > 1;
    byId('search').hidden = !isShown;
    if (isShown) this.plot(moments);
  }
}
