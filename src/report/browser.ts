// The script of the report. Each figure holds its data as JSON.
import { element } from './dom.js';
import type { Moment } from './history.js';
import { plotGap } from './plot.js';
import { stemOf } from './save.js';
import type { ViewerData } from './viewer/content.js';
import { Viewer } from './viewer/viewer.js';

function takeData<Data>(figure: HTMLElement): Data {
  const data = JSON.parse(figure.textContent) as Data;
  figure.replaceChildren();
  return data;
}

for (const figure of document.querySelectorAll<HTMLElement>('#plot')) {
  const moments = takeData<Moment[]>(figure);
  plotGap(figure)(moments);
}
const viewers = Array.from(document.querySelectorAll<HTMLElement>('.alignment'), (figure, n) => {
  const viewer = new Viewer(figure, takeData<ViewerData>(figure));
  const onclick = (): void => viewer.saveFigure(stemOf(figure.dataset.source!) + (n > 0 ? '-better' : ''));
  viewer.controls.append(element('button', { onclick }, 'Download figure (SVG)'));
  return viewer;
});
if (viewers.length === 2) viewers.forEach((viewer, n) => viewer.lead(viewers[1 - n]));
