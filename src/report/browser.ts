// Runs in the report's page. The build bundles it with uPlot and the style sheets.
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import './browser.css';

const HEIGHT = 200;
const MAX_WIDTH = 860;

const holder = document.getElementById('plot')!;
const size = (): { width: number; height: number } => ({
  width: Math.min(holder.clientWidth, MAX_WIDTH),
  height: HEIGHT,
});
const steps = { width: 2, paths: uPlot.paths.stepped!({ align: 1 }) };

const plot = new uPlot(
  {
    ...size(),
    scales: { x: { time: false, range: (_, __, last) => [0, last || 1] } },
    axes: [{ values: (_, ticks) => ticks.map((seconds) => `${seconds} s`), size: 30 }, { size: 70 }],
    series: [
      { label: 'seconds' },
      { label: 'upper bound', stroke: '#c2571a', ...steps },
      { label: 'best score', stroke: '#1f62b5', ...steps },
    ],
    bands: [{ series: [1, 2], fill: '#c2571a18' }],
  },
  JSON.parse(holder.dataset.series!) as uPlot.AlignedData,
  holder,
);
addEventListener('resize', () => plot.setSize(size()));
