/** A bar chart under an alignment, with a bar for each column. */
export interface Track {
  title: string;
  meaning: string;
  colour: string;
  values: ArrayLike<number>;
  range: readonly [lowest: number, highest: number];
  /** These columns get a whole bar in the colour of alerts. */
  isMarked?: (column: number) => boolean;
  describe(column: number): string;
}

/** Of marked columns and letters, and of bars below zero. */
export const ALERT_COLOUR = '#c2571a';

function shareTrack(title: string, meaning: string, colour: string, values: ArrayLike<number>): Track {
  const describe = (column: number): string => `${title} ${Math.round(100 * values[column])}%`;
  return { title, meaning, colour, values, range: [0, 1], describe };
}

export const confidenceTrack = (chances: ArrayLike<number>): Track =>
  shareTrack(
    'confidence',
    'the chance that two letters of the column are rightly aligned',
    '#1f62b5',
    chances,
  );

export const conservationTrack = (shares: ArrayLike<number>): Track =>
  shareTrack('conservation', "the share of rows with the column's commonest letter", '#8b96a5', shares);

/** The SVG paths of some columns' bars. A column is 1 wide, and the track 1 high. */
export function barsOf(track: Track, left: number, count: number): { bars: string; alerts: string } {
  const [lowest, highest] = track.range;
  const yOf = (value: number): number => Number(((highest - value) / (highest - lowest)).toFixed(3));
  const paths = { bars: '', alerts: '' };
  for (let x = 0; x < count; x++) {
    const isMarked = track.isMarked?.(left + x);
    const value = isMarked ? highest : track.values[left + x];
    if (value === 0) continue;
    paths[isMarked || value < 0 ? 'alerts' : 'bars'] += `M${x}.1 ${yOf(0)}V${yOf(value)}h.8V${yOf(0)}z`;
  }
  return paths;
}

/** An SVG path round each run of some ascending columns, in a row from `y` to `y + 1`. */
export function outlineOf(columns: readonly number[], left: number, count: number, y: number): string {
  const shown = columns.filter((column) => column >= left && column < left + count);
  const starts = shown.filter((column, i) => shown[i - 1] !== column - 1);
  const ends = shown.filter((column, i) => shown[i + 1] !== column + 1);
  return starts.map((start, n) => `M${start - left} ${y}H${ends[n] + 1 - left}v1H${start - left}z`).join('');
}
