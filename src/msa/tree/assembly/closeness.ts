// Compares four patterns, one in each lane, with many texts: by their longest common subsequence
// (Hyyrö 2004), and by the k-mers that they share.
import { at } from '../../assembly/structs';

/** A word keeps its top bit for the carry. */
const WORD_BITS: usize = 31;

@unmanaged
class Entry {
  codes: usize;
  length: usize;
  hashes: usize;
  hashCount: usize;
}

const FRAGMENT_DISCOUNT = 0.2;

let entries: usize;
let letters: usize;
/** A byte for each hash, with a bit for each pattern that has it. Zero between calls. */
let flags: usize;
/** By letter and word: where the patterns have that letter. The words of the subsequence's row follow. */
let masks: usize;
/** See `SCALES` in ../closeness.ts. */
let matching: f64;
let remote: f64;
let lengthPenalty: f64;
let k: usize;
/** That two unrelated k-mers count as the same. */
let chance: f64;

export function setComparison(entriesAt: usize, alphabetSize: usize, flagsAt: usize, masksAt: usize): void {
  entries = entriesAt;
  letters = alphabetSize;
  flags = flagsAt;
  masks = masksAt;
}

export function setScale(
  matchingChance: f64,
  remoteIdentity: f64,
  penalty: f64,
  kmerLength: usize,
  kmerChance: f64,
): void {
  matching = matchingChance;
  remote = remoteIdentity;
  lengthPenalty = penalty;
  k = kmerLength;
  chance = kmerChance;
}

/** Lists the distinct hashes of an entry's k-mers, of which about one in `sampling` is kept. */
export function sketch(index: usize, hashBits: u32, sampling: u32): void {
  const entry = at<Entry>(entries, index);
  const letterBits = <u64>(32 - clz(<u32>letters - 1));
  const window = ((<u64>1) << (letterBits * k)) - 1;
  const highestKept = u32.MAX_VALUE / sampling;
  let count: usize = 0;
  let kmer: u64 = 0;
  for (let x: usize = 0, known: usize = 0; x < entry.length; x++) {
    const code = load<u8>(entry.codes + x);
    known = code < letters ? known + 1 : 0;
    kmer = ((kmer << letterBits) | code) & window;
    const mixed = (kmer + 1) * 0x9e3779b97f4a7c15;
    const hash = <usize>(mixed >> (64 - <u64>hashBits));
    if (known < k || <u32>(mixed >> 8) > highestKept || load<u8>(flags + hash)) continue;
    store<u8>(flags + hash, 1);
    store<u32>(entry.hashes + (count++ << 2), hash);
  }
  entry.hashCount = count;
  setFlags(entry, 0, 0);
}

function setFlags(entry: Entry, kept: u8, added: u8): void {
  for (let n: usize = 0; n < entry.hashCount; n++) {
    const flag = flags + load<u32>(entry.hashes + (n << 2));
    store<u8>(flag, (load<u8>(flag) & kept) | added);
  }
}

function sharedKmers(text: Entry): v128 {
  const bits = i32x4(1, 2, 4, 8);
  const table = flags;
  let counts = i32x4.splat(0);
  for (let hash = text.hashes, end = hash + (text.hashCount << 2); hash < end; hash += 4) {
    counts = i32x4.add(counts, v128.and(v128.load8_splat(table + load<u32>(hash)), bits));
  }
  return f32x4.mul(f32x4.convert_i32x4_s(counts), f32x4(1, 0.5, 0.25, 0.125));
}

function sumOfStep(unmatched: v128, mask: v128, before: v128): v128 {
  return i32x4.add(i32x4.add(unmatched, v128.and(unmatched, mask)), i32x4.shr_u(before, <i32>WORD_BITS));
}

function rowAfterStep(unmatched: v128, mask: v128, sum: v128, ones: v128): v128 {
  return v128.and(v128.or(sum, v128.andnot(unmatched, mask)), ones);
}

/** Past the text's end it is that of an unknown letter, which changes nothing. */
function maskOf(text: Entry, x: usize, rowBytes: usize): usize {
  return masks + (x < text.length ? <usize>load<u8>(text.codes + x) : letters) * rowBytes;
}

/** Each pass over the row takes four letters of the text. A word's sum carries into the next word's. */
function commonSubsequence(text: Entry, words: usize): v128 {
  const rowBytes = words << 4;
  const row = masks + (letters + 1) * rowBytes;
  const rowEnd = row + rowBytes;
  const ones = i32x4.splat(i32.MAX_VALUE);
  for (let word = row; word < rowEnd; word += 16) v128.store(word, ones);
  for (let x: usize = 0; x < text.length; x += 4) {
    const masks0 = maskOf(text, x, rowBytes) - row;
    const masks1 = maskOf(text, x + 1, rowBytes) - row;
    const masks2 = maskOf(text, x + 2, rowBytes) - row;
    const masks3 = maskOf(text, x + 3, rowBytes) - row;
    let sum0 = i32x4.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let word = row; word < rowEnd; word += 16) {
      let unmatched = v128.load(word);
      let mask = v128.load(word + masks0);
      unmatched = rowAfterStep(unmatched, mask, (sum0 = sumOfStep(unmatched, mask, sum0)), ones);
      mask = v128.load(word + masks1);
      unmatched = rowAfterStep(unmatched, mask, (sum1 = sumOfStep(unmatched, mask, sum1)), ones);
      mask = v128.load(word + masks2);
      unmatched = rowAfterStep(unmatched, mask, (sum2 = sumOfStep(unmatched, mask, sum2)), ones);
      mask = v128.load(word + masks3);
      v128.store(word, rowAfterStep(unmatched, mask, (sum3 = sumOfStep(unmatched, mask, sum3)), ones));
    }
  }
  let matched = i32x4.splat(0);
  for (let word = row; word < rowEnd; word += 16) {
    const bytes = i8x16.popcnt(v128.xor(v128.load(word), ones));
    matched = i32x4.add(matched, i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(bytes)));
  }
  return f32x4.convert_i32x4_s(matched);
}

/** The common subsequence that chance gives, by the Bernoulli matching model (Seppäläinen 1997). */
function chanceSubsequence(shorter: f64, longer: f64): f64 {
  if (shorter <= matching * longer) return shorter;
  return (2 * sqrt(matching * shorter * longer) - matching * (shorter + longer)) / (1 - matching);
}

function closenessOf(pattern: Entry, text: Entry, subsequence: f64, shared: f64): f64 {
  const shorter = <f64>min(pattern.length, text.length);
  const longer = <f64>max(pattern.length, text.length);
  const byChance = chanceSubsequence(shorter, longer);
  const room = larger(larger(shorter - byChance, shorter / 4), 1);
  const surplus = lengthPenalty * (longer - shorter);
  const bySubsequence = larger(0, subsequence - byChance) / (room + surplus);
  const sharedByChance = <f64>pattern.hashCount * <f64>text.hashCount * chance;
  if (shared < 1.5 * sharedByChance + 4 * sqrt(sharedByChance) + 8) return bySubsequence;
  const identity = kthRoot((shared - sharedByChance) / <f64>min(pattern.hashCount, text.hashCount));
  // Shared k-mers leave no doubt of where a fragment lies, so its length hardly counts against it.
  const discount = 1 - (FRAGMENT_DISCOUNT * surplus) / (room + surplus);
  return larger(bySubsequence, (discount * (identity - remote)) / (1 - remote));
}

/** By Halley's method, from the number's bits taken as its logarithm. `Math.pow` needs tables in this memory. */
function kthRoot(number: f64): f64 {
  const one = reinterpret<i64>(1.0);
  let root = reinterpret<f64>(one + <i64>(<f64>(reinterpret<i64>(number) - one) / <f64>k));
  const less = <f64>(k - 1);
  const more = <f64>(k + 1);
  for (let step = 0; step < 3; step++) {
    let power = root;
    for (let n: usize = 1; n < k; n++) power *= root;
    root *= (less * power + more * number) / (more * power + less * number);
  }
  return root;
}

/** Quicker than `max`, which minds NaN. */
function larger(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

/**
 * Compares `count` entries from `first`, at most four, with those from `from` up to `to`, and writes a row of
 * closeness for each. With no `words`, only k-mers count. It uses 32 bytes after four such rows.
 */
export function compareFour(
  results: usize,
  first: usize,
  count: usize,
  words: usize,
  from: usize,
  to: usize,
): void {
  memory.fill(masks, 0, ((letters + 1) * words) << 4);
  for (let lane: usize = 0; lane < count; lane++) {
    const pattern = at<Entry>(entries, first + lane);
    setFlags(pattern, 15, (<u8>1) << (<u8>lane));
    for (let x: usize = 0; x < min(pattern.length, words * WORD_BITS); x++) {
      const code = load<u8>(pattern.codes + x);
      const mask = masks + ((code * words + x / WORD_BITS) << 4) + (lane << 2);
      const bit = u32(x % WORD_BITS);
      if (code < letters) store<u32>(mask, load<u32>(mask) | (1 << bit));
    }
  }
  const rowBytes = (to - from) << 2;
  const counts = results + 4 * rowBytes;
  for (let index = from; index < to; index++, results += 4) {
    const text = at<Entry>(entries, index);
    v128.store(counts, words > 0 ? commonSubsequence(text, words) : f32x4.splat(0));
    v128.store(counts, sharedKmers(text), 16);
    for (let lane: usize = 0, own = counts; lane < count; lane++, own += 4) {
      const closeness = closenessOf(
        at<Entry>(entries, first + lane),
        text,
        load<f32>(own),
        load<f32>(own, 16),
      );
      store<f32>(results + lane * rowBytes, <f32>closeness);
    }
  }
  for (let lane: usize = 0; lane < count; lane++) setFlags(at<Entry>(entries, first + lane), 0, 0);
}
