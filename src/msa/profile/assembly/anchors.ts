// Runs of k-mers that two sequences each have just once, away from any that either has twice.
import { at } from '../../assembly/structs';

const BASE: u32 = 0x9e3779b1;
const REPEATED = -1;
const FAR = 1 << 29;
/** Mutations can hide a repeat for so many guards. It sufficed on simulated tandem repeats. */
const HIDDEN_GUARDS = 8;

/** Open addressing. Places count from 1. */
@unmanaged
class Slot {
  hash: u32;
  first: i32;
  second: i32;
}

@unmanaged
class Kmer {
  place: i32;
  /** Its hash, until the address of its slot takes its place. */
  key: u32;
}

/** The middles of the first and the last k-mer of a run, which lie on one diagonal. */
@unmanaged
class Run {
  x: i32;
  y: i32;
  length: i32;
}

let k: i32;
let slots: usize;
let slotBits: u32;

/** Lists the k-mers of known letters, or about one in `sampling` of them, which is a power of two. */
function listKmers(kmers: usize, codes: usize, length: i32, letters: u32, sampling: u32): usize {
  let power: u32 = 1;
  for (let n = 0; n < k; n++) power *= BASE;
  const size = k;
  let count: usize = 0;
  for (let x = 0, hash: u32 = 0, known = 0; x < length; x++) {
    const code: u32 = load<u8>(codes + x);
    hash = hash * BASE + code + 1 - (x < size ? 0 : power * (<u32>load<u8>(codes + x - size) + 1));
    known = code < letters ? known + 1 : 0;
    const key = (hash * BASE) | 1;
    // Written in any case, which spares the processor a guess.
    at<Kmer>(kmers, count).place = x - size + 1;
    at<Kmer>(kmers, count).key = key;
    count += (<usize>(known >= size)) & (<usize>((((key * BASE) >> 24) & (sampling - 1)) == 0));
  }
  return count;
}

function enter(kmers: usize, count: usize, field: usize): void {
  for (let n: usize = 0; n < count; n++) {
    const kmer = at<Kmer>(kmers, n);
    let index = kmer.key >> (32 - slotBits);
    while (at<Slot>(slots, index).hash != 0 && at<Slot>(slots, index).hash != kmer.key)
      index = (index + 1) & ((1 << slotBits) - 1);
    const slot = slots + index * offsetof<Slot>();
    store<u32>(slot, kmer.key);
    store<i32>(slot + field, load<i32>(slot + field) == 0 ? kmer.place + 1 : REPEATED);
    kmer.key = <u32>slot;
  }
}

function slotOf(kmers: usize, n: usize): Slot {
  return changetype<Slot>(<usize>at<Kmer>(kmers, n).key);
}

/**
 * In a repeat, a k-mer is unique only by a chance mutation of one copy. So those within `guard` of a repeated one count
 * as repeated, and so do all between two that are not far apart.
 */
function distrustNearRepeats(kmers: usize, count: usize, guard: i32): void {
  let before = -FAR;
  for (let from: usize = 0, to: usize = 0; from < count; from = ++to) {
    while (to < count && slotOf(kmers, to).first != REPEATED && slotOf(kmers, to).second != REPEATED) to++;
    const after = to < count ? at<Kmer>(kmers, to).place : FAR;
    const reach = after - before <= HIDDEN_GUARDS * guard ? FAR : guard;
    for (let n = from; n < to; n++) {
      const place = at<Kmer>(kmers, n).place;
      if (min(place - before, after - place) <= reach) slotOf(kmers, n).hash = 0;
    }
    before = after;
  }
}

function isSame(first: usize, second: usize): bool {
  for (let n = 0; n < k; n++) if (load<u8>(first + n) != load<u8>(second + n)) return false;
  return true;
}

/** `kmers` has room for one more than the letters of both, and `table` for four slots a k-mer. Returns the number of runs. */
export function findRuns(
  runs: usize,
  first: usize,
  firstLength: i32,
  second: usize,
  secondLength: i32,
  letters: u32,
  kmerLength: i32,
  sampling: u32,
  guard: i32,
  kmers: usize,
  table: usize,
): usize {
  k = kmerLength;
  const firstCount = listKmers(kmers, first, firstLength, letters, sampling);
  const secondKmers = kmers + firstCount * offsetof<Kmer>();
  const secondCount = listKmers(secondKmers, second, secondLength, letters, sampling);
  slots = table;
  slotBits = 32 - clz((<u32>(firstCount + secondCount + ((firstCount + secondCount) >> 1))) | 1);
  memory.fill(slots, 0, offsetof<Slot>() << slotBits);
  enter(kmers, firstCount, offsetof<Slot>('first'));
  enter(secondKmers, secondCount, offsetof<Slot>('second'));
  distrustNearRepeats(kmers, firstCount, guard);
  distrustNearRepeats(secondKmers, secondCount, guard);

  let count: usize = 0;
  for (let n: usize = 0; n < firstCount; n++) {
    const slot = slotOf(kmers, n);
    if (slot.hash == 0 || slot.first <= 0 || slot.second <= 0) continue;
    const x = slot.first - 1 + (k >> 1);
    const y = slot.second - 1 + (k >> 1);
    const last = at<Run>(runs, count - 1);
    if (count > 0 && x - last.x == y - last.y && x - last.x - last.length < guard)
      last.length = x + 1 - last.x;
    // Long sequences have hashes that collide.
    else if (isSame(first + slot.first - 1, second + slot.second - 1)) {
      const run = at<Run>(runs, count++);
      run.x = x;
      run.y = y;
      run.length = 1;
    }
  }
  return count;
}

/** The greatest sum over any part of a gapless stretch, where a mismatch adds 3 and a match takes off `matchCredit`. */
export function densestMismatches(
  first: usize,
  second: usize,
  length: usize,
  letters: u32,
  matchCredit: i32,
): i32 {
  let sum = 0;
  let most = 0;
  for (let n: usize = 0; n < length; n++) {
    if (sum == 0)
      while (n + 16 < length && i8x16.all_true(i8x16.eq(v128.load(first + n), v128.load(second + n))))
        n += 16;
    const own: u32 = load<u8>(first + n);
    const other: u32 = load<u8>(second + n);
    if (max(own, other) >= letters) continue;
    sum = max(0, sum + (own == other ? -matchCredit : 3));
    most = max(most, sum);
  }
  return most;
}
