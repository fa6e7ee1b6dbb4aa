import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { ScoringOptions } from '../msa/options.js';
import { score } from '../msa/score.js';
import type { Sequence } from '../sequence.js';
import { VERSION } from '../version.js';
import { renderAlignment } from './alignment-view.js';
import { differingColumns } from './columns.js';
import type { Moment } from './history.js';
import { escapeHtml } from './html.js';
import { PALETTES } from './palette.js';
import { describeFamily } from './verdict.js';

export interface Report {
  /** The input file. */
  source: string;
  verdict: string;
  /** With two alignments, each has the columns marked that the other lacks. */
  alignments: readonly { heading: string; rows: readonly Sequence[] }[];
  history: readonly Moment[];
}

const asset = (name: string): string => readFileSync(new URL(name, import.meta.url), 'utf8');

/** One page that needs no other file and no network. */
export async function renderReport(report: Report, scoring: ScoringOptions): Promise<string> {
  const { source, verdict, alignments, history } = report;
  const scores = await Promise.all(alignments.map(({ rows }) => score(rows, scoring)));
  const { type, scoring: scoringInWords } = scores[0];
  const sections = alignments.map(({ heading, rows }, i) => {
    const other = alignments[1 - i];
    const differs = other && differingColumns(rows, other.rows);
    const marked = differs ? `, of which ${differs.filter(Boolean).length} differ` : '';
    return `<section>
<h2>${heading} <small>score ${scores[i].score}; ${rows[0].letters.length} columns${marked}</small></h2>
${renderAlignment({ rows, type, columnScores: scores[i].columnScores, differs })}
</section>`;
  });
  const title = escapeHtml(basename(source));
  const palette = PALETTES[type];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>${title} · exalign</title>
<style>${asset('browser.css')}${palette.map(({ colour }, i) => `.r${i}{background:${colour}}`).join('')}</style>
</head>
<body>
<h1>${title}</h1>
<p id="verdict">${escapeHtml(verdict)}</p>
<p>${describeFamily(alignments[0].rows.length, type)}; ${escapeHtml(scoringInWords)}</p>
${history.length > 0 ? renderPlot(history) : ''}
${sections.join('\n')}
<p class="legend">${palette.map(({ label }, i) => `<span class="r${i}">${label}</span>`).join(' ')}</p>
<footer>Conservation is the share of rows with a column's commonest letter. "Optimal" means that no alignment
scores higher under this scoring. Made by exalign ${VERSION}.</footer>
</body>
</html>
`;
}

function renderPlot(history: readonly Moment[]): string {
  const series = (['seconds', 'bound', 'score'] as const).map((key) => history.map((moment) => moment[key]));
  return `<h2>Search <small>the optimum lies between the two lines</small></h2>
<div id="plot" data-series="${JSON.stringify(series)}"></div>
<script>${asset('browser.js')}</script>`;
}
