import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { escapeMarkup } from '../formats/figure/markup.js';
import type { AlignRecordsResult } from '../msa/align-records.js';
import type { ProofFindings } from '../msa/certificate/findings.js';
import { translateRows } from '../msa/records/codons.js';
import { admit, needToReport, shapeOf } from '../msa/memory.js';
import { score, type ScoreOptions } from '../msa/score.js';
import type { Sequence } from '../sequence.js';
import { VERSION } from '../version.js';
import { compareAlignments } from './comparison.js';
import type { Moment } from './history.js';
import { jsonElement } from './html.js';
import { summaryOf, uniquenessOf } from './summary.js';
import { modelVerdict, verdict } from './verdict.js';
import type { ViewerData } from './viewer/content.js';

/** What is known of a run beside its result. */
interface Circumstances {
  /** The input file. */
  source: string;
  /** The scoring, and the limits for working out the columns' scores. */
  options: ScoreOptions & { prove?: boolean };
  history?: readonly Moment[];
}

export interface ReportedAlignment extends Pick<ProofFindings, 'margins' | 'unique'> {
  heading: string;
  rows: readonly Sequence[];
  confidence?: readonly number[];
}

interface Page extends Omit<Circumstances, 'options'> {
  headline: string;
  details: string;
  sections: { heading: string; note?: string; data: ViewerData }[];
  isScored: boolean;
}

/** The report of `align`. The model's alignment was not made for the score, which would only mislead there. */
export async function renderAlignReport(result: AlignRecordsResult, run: Circumstances): Promise<string> {
  const { alignment: rows, type, confidence, tree, margins, alignedBy, status, scoring } = result;
  admit(needToReport(shapeOf(rows)), run.options);
  const { prove } = run.options;
  const isScored = alignedBy === 'score' || status === 'optimal';
  const summary = summaryOf(rows, type, confidence);
  const inCodons = result.geneticCode !== undefined;
  const columnScores = isScored ? await columnScoresOf(result, run.options) : undefined;
  return render({
    ...run,
    ...(isScored
      ? {
          headline: verdict(result, prove),
          details: `${summary}. Scoring: ${scoring}. ${uniquenessOf(result)}`,
        }
      : { headline: summary, details: modelVerdict(result, prove) }),
    sections: [
      { heading: 'Alignment', data: { rows, type, confidence, tree, columnScores, inCodons, margins } },
    ],
    isScored,
  });
}

/** Codons were scored by their translation, and each of a codon's columns shows what the whole adds. */
async function columnScoresOf(
  { alignment, geneticCode }: AlignRecordsResult,
  options: ScoreOptions,
): Promise<number[]> {
  if (geneticCode === undefined) return (await score(alignment, options)).columnScores;
  const { columnScores } = await score(translateRows(alignment, geneticCode), {
    ...options,
    type: 'protein',
  });
  return columnScores.flatMap((each) => [each, each, each]);
}

/** The report of `score`. With two alignments, each is marked where it differs from the other. */
export async function renderScoreReport(
  headline: string,
  alignments: readonly ReportedAlignment[],
  run: Circumstances,
): Promise<string> {
  admit(needToReport(shapeOf(alignments[0].rows), alignments.length), run.options);
  const scores = await Promise.all(alignments.map(({ rows }) => score(rows, run.options)));
  const [given, better] = alignments;
  const comparison = better ? compareAlignments(given.rows, better.rows) : [];
  const sections = alignments.map(({ heading, rows, confidence, margins }, i) => {
    const { score, type, columnScores } = scores[i];
    const differences = comparison.at(i);
    const marked = differences ? `, of which ${differences.differs.filter(Boolean).length} differ` : '';
    const note = `score ${score}; ${rows[0].letters.length} columns${marked}`;
    return { heading, note, data: { rows, type, confidence, columnScores, differences, margins } };
  });
  const { type, scoring } = scores[0];
  const details = `${summaryOf(given.rows, type, given.confidence)}. Scoring: ${scoring}. ${uniquenessOf(better ?? given)}`;
  return render({ ...run, headline, details, sections, isScored: true });
}

const asset = (name: string): string => readFileSync(new URL(name, import.meta.url), 'utf8');

/** One page that needs no other file and no network. */
function render({ source, headline, details, sections, history = [], isScored }: Page): string {
  const title = escapeMarkup(basename(source));
  const alignments = sections.map(
    ({ heading, note = '', data }) => `<h2>${heading} <small>${note}</small></h2>
<div class="alignment" data-source="${title}">${jsonElement(data)}</div>`,
  );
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
<p id="verdict">${escapeMarkup(headline)}</p>
<p id="details">${escapeMarkup(details)}</p>
<noscript><p>Allow this page's script to see the alignment.</p></noscript>
${alignments.join('\n')}
${history.length > 0 ? renderPlot(history) : ''}
<footer>Identity and confidence are means over the pairs of letters that share a column.
${isScored ? '"Optimal" means that no alignment scores higher under this scoring.' : ''} Made by exalign ${VERSION}.</footer>
<script>${asset('browser.js')}</script>
</body>
</html>
`;
}

function renderPlot(history: readonly Moment[]): string {
  return `<section id="search"><h2>Search <small>the optimum lies between the two lines</small></h2>
<div id="plot">${jsonElement(history)}</div></section>`;
}
