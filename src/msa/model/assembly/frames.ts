// How likely each column of a nucleotide profile is to lie in a gene, on either strand and at each place of a codon,
// by the forward and backward sums of a hidden Markov model with those six states and one for all else.
import { exp } from './exp';
import { sumOfLanes } from './lanes';

/** The weight of entering a gene, and that of leaving one. */
const SWITCH: f32 = 0.01;
/** The weight of starting in each of the six frames, beside 1 for starting outside a gene. */
const START_IN_FRAME: f32 = 0.4;
/** A codon's entry in the table: the log of its odds in a gene, its odds, and six traits of its amino acid. */
const CODON_BYTES: usize = 32;
/** The entry after the 64 codons', for one with an unknown letter. */
const UNKNOWN: usize = 64;

/** What is worked out for a column. The first six are its chances of being at each place, counted from the left. */
@unmanaged
class Frames {
  forward1: f32;
  forward2: f32;
  forward3: f32;
  reverse1: f32;
  reverse2: f32;
  reverse3: f32;
  // The traits of its amino acid take the place of these six in the end.
  outside: f32;
  /** Of the codon that ends here, on each strand. */
  forwardOdds: f32;
  reverseOdds: f32;
  /** The frequency of the commonest letter. */
  purity: f32;
  diversity: f32;
  unused: f32;
}

let rows: usize;
let rowBytes: usize;
let codes: usize;
let count: usize;
let codons: usize;

function framesAt(x: usize): Frames {
  return changetype<Frames>(rows + x * rowBytes);
}

/** The table's entry for the codon that ends in column x. */
function codonAt(x: usize, isReverse: bool): usize {
  if (x < 2 || x >= count) return codons + UNKNOWN * CODON_BYTES;
  const first: usize = load<u8>(codes + x - 2);
  const second: usize = load<u8>(codes + x - 1);
  const third: usize = load<u8>(codes + x);
  const codon = isReverse
    ? <usize>63 - ((third << 4) | (second << 2) | first)
    : (first << 4) | (second << 2) | third;
  return codons + ((first | second | third) > 3 ? UNKNOWN : codon) * CODON_BYTES;
}

/** The log of the mean odds of a codon that chance makes of letters with these shares. */
function logOfChanceOdds(shares: usize, isReverse: bool): f32 {
  const flip: usize = isReverse ? 3 : 0;
  let sum: f32 = 0;
  for (let codon: usize = 0; codon < 64; codon++) {
    let odds = load<f32>(codons + codon * CODON_BYTES, 4);
    for (let shift: usize = 0; shift < 6; shift += 2)
      odds *= load<f32>(shares + ((((codon >> shift) & 3) ^ flip) << 2));
    sum += odds;
  }
  // The sum is near 1, where this is near enough.
  return (2 * (sum - 1)) / (sum + 1);
}

/** A codon tells less where the rows disagree on it, but then its last place should be the one that varies. */
function weighCodons(letters: usize, shares: usize): void {
  let sums = f32x4.splat(1);
  for (let x: usize = 0; x < count; x++) {
    const roots = v128.load(letters + x * rowBytes);
    sums = f32x4.add(sums, f32x4.mul(roots, roots));
    const root = load<f32>(letters + x * rowBytes + (((<usize>load<u8>(codes + x)) & 3) << 2));
    framesAt(x).purity = root * root;
    framesAt(x).diversity = max<f32>(0, sumOfLanes(roots) - 1) / 2;
  }
  v128.store(shares, f32x4.div(sums, f32x4.splat(sumOfLanes(sums))));
  const forwardChance = logOfChanceOdds(shares, false);
  const reverseChance = logOfChanceOdds(shares, true);
  for (let x: usize = 0; x < count; x++) {
    const last = framesAt(x);
    const first = framesAt(x < 2 ? x : x - 2);
    const middle = framesAt(x < 2 ? x : x - 1);
    const purity = first.purity * middle.purity * last.purity;
    const forward = purity * (load<f32>(codonAt(x, false)) - forwardChance);
    const reverse = purity * (load<f32>(codonAt(x, true)) - reverseChance);
    const forwardWobble = last.diversity - (first.diversity + middle.diversity) / 2;
    const reverseWobble = first.diversity - (last.diversity + middle.diversity) / 2;
    const odds = exp(f32x4(forward + forwardWobble, reverse + reverseWobble, 0, 0));
    last.forwardOdds = f32x4.extract_lane(odds, 0);
    last.reverseOdds = f32x4.extract_lane(odds, 1);
  }
}

function sumForward(before: Frames): void {
  before.forward1 = before.forward2 = before.forward3 = START_IN_FRAME;
  before.reverse1 = before.reverse2 = before.reverse3 = START_IN_FRAME;
  before.outside = 1;
  for (let x: usize = 0; x < count; x++) {
    const own = framesAt(x);
    const forward = before.forward1 + before.forward2 + before.forward3;
    const scale: f32 = 1 / (before.outside + forward + before.reverse1 + before.reverse2 + before.reverse3);
    own.outside = scale * (before.outside + SWITCH * (before.forward3 + before.reverse3));
    own.forward1 = scale * (before.forward3 + SWITCH * before.outside);
    own.forward2 = scale * before.forward1;
    own.forward3 = scale * before.forward2 * own.forwardOdds;
    own.reverse1 = scale * (before.reverse3 + SWITCH * before.outside);
    own.reverse2 = scale * before.reverse1;
    own.reverse3 = scale * before.reverse2 * own.reverseOdds;
    before = own;
  }
}

/** Turns the forward sums into chances. */
function sumBackward(): void {
  let outside: f32 = 1;
  let forward1: f32 = 1;
  let forward2: f32 = 1;
  let forward3: f32 = 1;
  let reverse1: f32 = 1;
  let reverse2: f32 = 1;
  let reverse3: f32 = 1;
  for (let x = count; x-- > 0;) {
    const own = framesAt(x);
    const forward = own.forward1 * forward1 + own.forward2 * forward2 + own.forward3 * forward3;
    const reverse = own.reverse1 * reverse1 + own.reverse2 * reverse2 + own.reverse3 * reverse3;
    const scale: f32 = 1 / (own.outside * outside + forward + reverse);
    own.forward1 *= scale * forward1;
    own.forward2 *= scale * forward2;
    own.forward3 *= scale * forward3;
    own.reverse1 *= scale * reverse1;
    own.reverse2 *= scale * reverse2;
    own.reverse3 *= scale * reverse3;

    const afterForward = scale * (forward1 + SWITCH * outside);
    const afterReverse = scale * (reverse1 + SWITCH * outside);
    outside = scale * (outside + SWITCH * (forward1 + reverse1));
    forward1 = scale * forward2;
    forward2 = scale * forward3 * own.forwardOdds;
    forward3 = afterForward;
    reverse1 = scale * reverse2;
    reverse2 = scale * reverse3 * own.reverseOdds;
    reverse3 = afterReverse;
  }
}

/** The traits of the amino acids that column x may help to spell, weighted by their chances. */
function translate(x: usize): void {
  const own = changetype<usize>(framesAt(x));
  let low = f32x4.splat(0);
  let high = f32x4.splat(0);
  for (let state: usize = 0; state < 6; state++) {
    const chance = v128.load32_splat(own + (state << 2));
    const codon = state < 3 ? codonAt(x + 2 - state, false) : codonAt(x + 5 - state, true);
    low = f32x4.add(low, f32x4.mul(chance, v128.load(codon, 8)));
    high = f32x4.add(high, f32x4.mul(chance, v128.load64_zero(codon, 24)));
  }
  v128.store(own, low, 24);
  v128.store64_lane(own, high, 0, 40);
}

/**
 * Reads the roots of each column's four frequencies at `letters`, and writes twelve numbers at `target`: six
 * chances, then six traits. `spare` has room for one more column.
 */
export function describeFrames(
  target: usize,
  letters: usize,
  bytesPerRow: usize,
  consensusCodes: usize,
  columnCount: usize,
  codonTable: usize,
  spare: usize,
): void {
  rows = target;
  rowBytes = bytesPerRow;
  codes = consensusCodes;
  count = columnCount;
  codons = codonTable;
  weighCodons(letters, spare);
  sumForward(changetype<Frames>(spare));
  sumBackward();
  for (let x: usize = 0; x < count; x++) translate(x);
}
