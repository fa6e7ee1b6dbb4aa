import { GAP, type Sequence, type SequenceType } from '../sequence.js';
import { conservationOf } from './columns.js';
import { escapeHtml } from './html.js';
import { colourRuns } from './palette.js';

const BLOCK_WIDTH = 80;
const RULER_STEP = 10;
const MARK = '▼';

export interface AlignmentView {
  rows: readonly Sequence[];
  type: SequenceType;
  columnScores: readonly number[];
  /** The columns to mark. */
  differs?: readonly boolean[];
}

/** The alignment in blocks, each with a ruler above it and bar charts below. */
export function renderAlignment({ rows, type, columnScores, differs }: AlignmentView): string {
  const width = rows[0].letters.length;
  const paint = colourRuns(type, (run, index) => `<span class="r${index}">${run}</span>`);
  const conservation = conservationOf(rows);
  const lowest = columnScores.reduce((a, b) => Math.min(a, b), 0);
  const highest = columnScores.reduce((a, b) => Math.max(a, b), 1);
  const lettersSoFar = rows.map(() => 0);
  const blocks: string[] = [];
  for (let from = 0; from < width; from += BLOCK_WIDTH) {
    const to = Math.min(width, from + BLOCK_WIDTH);
    const lines = [line('ruler', '', ruler(from, to))];
    if (differs) {
      const marks = differs.slice(from, to).map((marked) => (marked ? `<mark>${MARK}</mark>` : ' '));
      lines.push(line('differs', 'differs', marks.join('')));
    }
    rows.forEach(({ name, letters }, i) => {
      const residues = letters.slice(from, to);
      lettersSoFar[i] += residues.replaceAll(GAP, '').length;
      lines.push(line('row', name, paint(residues), lettersSoFar[i]));
    });
    const percent = (share: number): string => `${Math.round(100 * share)}% identical`;
    lines.push(line('conservation', 'conservation', bars(conservation, [from, to], [0, 1], percent)));
    lines.push(
      line(
        'scores',
        'score',
        bars(columnScores, [from, to], [lowest, highest], (n) => `score ${n}`),
      ),
    );
    blocks.push(`<table class="block">${lines.join('\n')}</table>`);
  }
  return blocks.join('\n');
}

function line(kind: string, label: string, html: string, count: number | '' = ''): string {
  return `<tr class="${kind}"><th>${escapeHtml(label)}</th><td>${html}</td><td class="count">${count}</td></tr>`;
}

function ruler(from: number, to: number): string {
  let text = '';
  for (let column = from + RULER_STEP; column <= to; column += RULER_STEP)
    text += `${column}`.padStart(RULER_STEP);
  return text;
}

/** One bar per column, exactly a character wide. */
function bars(
  values: readonly number[],
  [from, to]: [number, number],
  [lowest, highest]: [number, number],
  describe: (value: number) => string,
): string {
  const rectangles = values.slice(from, to).map((value, x) => {
    const shape = `x="${x + 0.1}" y="${-Math.max(value, 0)}" width=".8" height="${Math.abs(value)}"`;
    const title = `<title>column ${from + x + 1}: ${describe(value)}</title>`;
    return `<rect ${shape}${value < 0 ? ' class="loss"' : ''}>${title}</rect>`;
  });
  const box = `viewBox="0 ${-highest} ${to - from} ${highest - lowest}" preserveAspectRatio="none"`;
  return `<svg ${box} style="width:${to - from}ch">${rectangles.join('')}</svg>`;
}
