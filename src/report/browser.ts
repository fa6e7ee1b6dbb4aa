// The script of the report. Each figure holds its data as JSON.
import type { Moment } from './history.js';
import { plotGap } from './plot.js';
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
for (const figure of document.querySelectorAll<HTMLElement>('.alignment')) {
  new Viewer(figure, takeData<ViewerData>(figure));
}
