import uPlot from 'uplot';
import type { Moment } from './history.js';

const HEIGHT = 200;
const MAX_WIDTH = 860;

/** Plots the best score and the bound over time. The returned function sets the moments. */
export function plotGap(holder: HTMLElement): (moments: readonly Moment[]) => void {
  const size = (): { width: number; height: number } => ({
    width: Math.min(holder.clientWidth, MAX_WIDTH),
    height: HEIGHT,
  });
  const steps = { width: 2, paths: uPlot.paths.stepped!({ align: 1 }) };
  const plot = new uPlot(
    {
      ...size(),
      scales: { x: { time: false, range: (_, __, last) => [0, last || 1] } },
      axes: [{ values: (_, ticks) => ticks.map((seconds) => `${seconds} s`), size: 30 }, { size: 80 }],
      series: [
        { label: 'seconds' },
        { label: 'upper bound', stroke: '#c2571a', ...steps },
        { label: 'best score', stroke: '#1f62b5', ...steps },
      ],
      bands: [{ series: [1, 2], fill: '#c2571a18' }],
      legend: { live: false },
    },
    [[], [], []],
    holder,
  );
  new ResizeObserver(() => plot.setSize(size())).observe(holder);
  return (moments) => {
    const series = (key: keyof Moment): number[] => moments.map((moment) => moment[key]);
    plot.setData([series('seconds'), series('bound'), series('score')]);
  };
}
