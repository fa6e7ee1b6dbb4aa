// Finds the triangles of letters whose order the program's solution contradicts.
import { lanesOf } from '../../assembly/lanes';
import { allocate, create, createList, List, Records } from '../../assembly/memory';
import { appendCut, copyCut, Cut, cutOf, setTriangle } from './cut';
import { chanceOfOrder, family, Member } from './family';
import { SparsePair } from './pair';
import { Label } from './row';

/** A smaller violation, or a smaller chance, is not worth a cut. */
const LEAST_CHANCE: f64 = 0.02;
/** Neighbouring letters whose chances differ less stand for one another. */
const LEAST_STEP: f64 = 0.001;
/** A few cuts on a variable change the solution so much that the others would be stale. */
const MAX_USES: i32 = 2;
const CANDIDATES_PER_ROW: i32 = 4;
const FILTER_WORDS: i32 = 1 << 15;

/**
 * At `letter * stride + h`: the first letter of sequence h that may stand no earlier than the letter, and the first
 * that surely does.
 */
@unmanaged
class Horizons {
  stride: i32;
  possible: List<i32>;
  sure: List<i32>;
}

const horizons = changetype<Horizons>(1664);

export function allocateHorizons(): void {
  horizons.stride = (family.count + 3) & ~3;
  horizons.possible = createList<i32>(<u64>family.letters * horizons.stride);
  horizons.sure = createList<i32>(<u64>family.letters * horizons.stride);
  horizons.possible.fill(i32.MAX_VALUE, 0, family.letters * horizons.stride);
  horizons.sure.fill(0, 0, family.letters * horizons.stride);
}

function fillHorizon(pair: SparsePair, horizon: List<i32>, least: f64): void {
  const stride = horizons.stride;
  const ofDown = horizon.from(pair.down.firstLetter * stride + pair.across.index);
  const ofAcross = horizon.from(pair.across.firstLetter * stride + pair.down.index);
  let y = 0;
  for (let x = 0; x < pair.down.length; x++) {
    let chance = pair.row(x).chances;
    while (chance.next.atLeast > 1 - least) chance = chance.next;
    ofDown[x * stride] = chance.value >> 1;
    for (chance = pair.row(x).chances; chance.next.atLeast >= least;) chance = chance.next;
    for (; y < (chance.value + 1) >> 1; y++) ofAcross[y * stride] = x;
  }
  for (; y < pair.across.length; y++) ofAcross[y * stride] = pair.down.length;
}

/** Call whenever the solution has changed. */
export function indexSolution(pair: SparsePair): void {
  pair.listChances();
  fillHorizon(pair, horizons.possible, LEAST_CHANCE);
  fillHorizon(pair, horizons.sure, 1 - LEAST_CHANCE);
}

/** Looks at the triangles whose middle letter is in one sequence. */
@unmanaged
class Separator {
  work: f64;
  middle: Member;
  /** Varies what comes first, and the filter's mistakes, from round to round. */
  round: i32;
  candidates: Records<Cut>;
  /** Three for each candidate. */
  labels: List<Label>;
  count: i32;
  /** A Bloom filter of the cuts that the sequence has. A false match only delays a cut. */
  filter: List<u32>;
  /** By sequence: the letters at which the chance to stand no earlier than the middle letter rises, and to what. */
  laterStarts: List<i32>;
  laterLetters: List<i32>;
  laterChances: List<f64>;

  hash(cut: Cut): u32 {
    let hash = <u64>this.round;
    for (let slot = 0; slot < 3; slot++) {
      hash = (hash ^ (hash >> 29) ^ load<u64>(changetype<usize>(cut.terms[slot]))) * 0x9e3779b97f4a7c15;
    }
    return (<u32>(hash >> 40)) & (32 * FILTER_WORDS - 1);
  }
}

export function createSeparator(): Separator {
  const separator = create<Separator>();
  const capacity = <u64>family.longest * family.count * CANDIDATES_PER_ROW;
  separator.candidates = changetype<Records<Cut>>(allocate(capacity, offsetof<Cut>()));
  separator.labels = createList<Label>(3 * capacity);
  separator.filter = createList<u32>(FILTER_WORDS);
  separator.laterStarts = createList<i32>(family.count + 1);
  separator.laterLetters = createList<i32>(family.letters);
  separator.laterChances = createList<f64>(family.letters);
  return separator;
}

export function aimSeparator(separator: Separator, middle: Member, round: i32): void {
  separator.middle = middle;
  separator.round = round;
}

function listLater(separator: Separator, y: i32): void {
  const j = separator.middle.index;
  const at = (separator.middle.firstLetter + y) * horizons.stride;
  let count = 0;
  for (let h = 0; h < family.count; h++) {
    separator.laterStarts[h] = count;
    if (h == j) continue;
    const last = min(horizons.sure[at + h], family.members[h].length - 1);
    for (let z = horizons.possible[at + h], below: f64 = 0; z <= last; z++) {
      const chance = chanceOfOrder(j, y, h, z);
      separator.work += 25;
      if (chance - below < LEAST_STEP) continue;
      separator.laterLetters[count] = z;
      separator.laterChances[count++] = below = chance;
    }
  }
  separator.laterStarts[family.count] = count;
}

function isUsedUp(labels: List<Label>): bool {
  return max(max(labels[0].uses, labels[1].uses), labels[2].uses) >= MAX_USES;
}

function propose(separator: Separator, i: i32, x: i32, y: i32, h: i32, z: i32): void {
  const cut = separator.candidates[separator.count];
  const labels = separator.labels.from(3 * separator.count);
  setTriangle(cut, i, x, separator.middle.index, y, h, z);
  for (let slot = 0; slot < 3; slot++) labels[slot] = cut.terms[slot].label;
  const hash = separator.hash(cut);
  separator.work += 100;
  if (!isUsedUp(labels) && !((separator.filter[hash >> 5] >> hash) & 1)) separator.count++;
}

/** Letter x of i stands no later than the middle letter with this chance. Tries every letter that comes later still. */
function closeTriangles(separator: Separator, i: i32, x: i32, y: i32, chance: f64, limit: i32): void {
  const sure = horizons.sure.from((family.members[i].firstLetter + x) * horizons.stride);
  const possible = horizons.possible.from((separator.middle.firstLetter + y) * horizons.stride);
  separator.work += horizons.stride;
  for (let vector = 0; vector < horizons.stride >> 2; vector++) {
    let lanes = i32x4.bitmask(i32x4.gt_s(lanesOf(sure, vector), lanesOf(possible, vector)));
    for (; lanes != 0; lanes &= lanes - 1) {
      const h = 4 * vector + ctz(lanes);
      for (let step = separator.laterStarts[h + 1] - 1; step >= separator.laterStarts[h]; step--) {
        const z = separator.laterLetters[step];
        const implied = chance + separator.laterChances[step] - 1 - LEAST_CHANCE;
        if (implied <= 0 || separator.count == limit) break;
        if (z >= sure[h]) continue;
        separator.work += 30;
        if (chanceOfOrder(i, x, h, z) < implied) propose(separator, i, x, y, h, z);
      }
    }
  }
}

export function findViolations(separator: Separator): void {
  const middle = separator.middle;
  separator.count = 0;
  separator.work = 10 * middle.cutCount;
  memory.fill(separator.filter.address(0), 0, 4 * FILTER_WORDS);
  for (let index = 0; index < middle.cutCount; index++) {
    const hash = separator.hash(cutOf(middle, index));
    separator.filter[hash >> 5] |= (<u32>1) << hash;
  }
  for (let y = 0; y < middle.length; y++) {
    const at = (middle.firstLetter + y) * horizons.stride;
    const limit = separator.count + family.count * CANDIDATES_PER_ROW;
    listLater(separator, y);
    for (let turn = 0; turn < family.count && separator.count < limit; turn++) {
      const i = (turn + y + separator.round) % family.count;
      if (i == middle.index) continue;
      const first = max(horizons.possible[at + i] - 1, 0);
      for (
        let x = min(horizons.sure[at + i], family.members[i].length - 1), above: f64 = 0;
        x >= first;
        x--
      ) {
        const chance = chanceOfOrder(i, x, middle.index, y);
        separator.work += 25;
        if (chance - above < LEAST_STEP) continue;
        closeTriangles(separator, i, x, y, (above = chance), limit);
        if (chance > 1 - LEAST_STEP) break;
      }
    }
  }
}

/** Turns candidates into cuts. Only the coordinating thread may call it. */
export function admitCuts(separator: Separator): void {
  for (let index = 0; index < separator.count; index++) {
    const labels = separator.labels.from(3 * index);
    if (isUsedUp(labels)) continue;
    for (let slot = 0; slot < 3; slot++) if (labels[slot].variable != 0) labels[slot].uses++;
    copyCut(appendCut(separator.middle), separator.candidates[index]);
  }
}

export function separationWorkOf(separator: Separator): f64 {
  return separator.work;
}
