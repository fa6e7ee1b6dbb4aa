import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { score, type ScoreOptions } from '../msa/score.js';
import type { Sequence } from '../sequence.js';
import { VERSION } from '../version.js';
import { differingColumns } from './columns.js';
import type { Moment } from './history.js';
import { escapeHtml, jsonElement } from './html.js';
import { describeFamily } from './verdict.js';
import type { ViewerData } from './viewer/content.js';

export interface ReportedAlignment extends Pick<ViewerData, 'confidence' | 'tree'> {
  heading: string;
  rows: readonly Sequence[];
}

export interface Report {
  /** The input file. */
  source: string;
  verdict: string;
  /** With two alignments, each has the columns marked that the other lacks. */
  alignments: readonly ReportedAlignment[];
  history: readonly Moment[];
}

const asset = (name: string): string => readFileSync(new URL(name, import.meta.url), 'utf8');

/** One page that needs no other file and no network. */
export async function renderReport(report: Report, scoring: ScoreOptions): Promise<string> {
  const { source, verdict, alignments, history } = report;
  const scores = await Promise.all(alignments.map(({ rows }) => score(rows, scoring)));
  const { type, scoring: scoringInWords } = scores[0];
  const sections = alignments.map(({ heading, rows, confidence, tree }, i) => {
    const { score, columnScores } = scores[i];
    const other = alignments[1 - i];
    const differs = other && differingColumns(rows, other.rows);
    const marked = differs ? `, of which ${differs.filter(Boolean).length} differ` : '';
    return `<h2>${heading} <small>score ${score}; ${rows[0].letters.length} columns${marked}</small></h2>
<div class="alignment">${jsonElement({ rows, type, confidence, tree, columnScores, differs } satisfies ViewerData)}</div>`;
  });
  const title = escapeHtml(basename(source));
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>${title} · exalign</title>
<style>${asset('browser.css')}</style>
</head>
<body>
<h1>${title}</h1>
<p id="verdict">${escapeHtml(verdict)}</p>
<p>${describeFamily(alignments[0].rows.length, type)}; ${escapeHtml(scoringInWords)}</p>
<noscript><p>Allow this page's script to see the alignment.</p></noscript>
${sections.join('\n')}
${history.length > 0 ? renderPlot(history) : ''}
<footer>"Optimal" means that no alignment scores higher under this scoring. Made by exalign ${VERSION}.</footer>
<script>${asset('browser.js')}</script>
</body>
</html>
`;
}

function renderPlot(history: readonly Moment[]): string {
  return `<h2>Search <small>the optimum lies between the two lines</small></h2>
<div id="plot">${jsonElement(history)}</div>`;
}
