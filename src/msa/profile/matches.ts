/** Entry n matches column `places[3 * n]` to `places[3 * n + 1]`, with `probabilities[3 * n + 2]`. They rise. */
export interface Matches {
  count: number;
  places: Int32Array;
  probabilities: Float32Array;
}
