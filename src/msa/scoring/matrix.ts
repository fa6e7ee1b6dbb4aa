/** A symmetric substitution matrix of whole numbers over upper-case letters. */
export interface Matrix {
  name: string;
  letters: string;
  scores: number[][];
}
