// If letter a stands no later than b, and b no later than c, then a stands no later than c. In the labels of three
// rows that reads `first + second - third <= 1` or `>= 0`, by the order of the three sequences.
import { allocate, Records } from '../../assembly/memory';
import { family, Member } from './family';
import { Label, Row, PriceStep } from './row';

/** Prices are whole numbers of this fraction of a point, so that the bound is exact. */
export const UNITS_PER_POINT: i64 = 1 << 20;
/** A cut goes when it has had no price for more rounds than this. */
const MAX_IDLE_ROUNDS: i32 = 3;

/** 1 if a row's label is `threshold` or more, and otherwise 0. */
@unmanaged
export class Term {
  rowNumber: i32;
  threshold: i32;

  @inline get row(): Row {
    return family.rows[this.rowNumber];
  }
  @inline get label(): Label {
    return this.row.labelFrom(this.threshold);
  }
  @inline set(rowNumber: i32, threshold: i32): void {
    this.rowNumber = rowNumber;
    this.threshold = threshold;
  }
}

@unmanaged
export class Cut {
  private first: u64;
  private second: u64;
  private third: u64;
  /** The Lagrange multiplier, in points. */
  price: f64;
  /** 1 for `<= 1`, and -1 for `>= 0`. */
  sign: i16;
  idleRounds: i16;
  /** For a branch, which holds only in part of the search: how deep it is. Otherwise 0. */
  depth: i32;

  @inline get terms(): Records<Term> {
    return changetype<Records<Term>>(this);
  }
}

/** Term `slot` says whether letter x of i stands no later than letter y of j, or the opposite if i < j. */
function setOrder(cut: Cut, slot: i32, i: i32, x: i32, j: i32, y: i32): void {
  if (i > j) cut.terms[slot].set(family.rowNumber(j, y, i), 2 * x + 1);
  else cut.terms[slot].set(family.rowNumber(i, x, j), 2 * y + 2);
}

/** The cut for letters x of i, y of j and z of h, in that order. The pair of the outer sequences is the third term. */
export function setTriangle(cut: Cut, i: i32, x: i32, j: i32, y: i32, h: i32, z: i32): void {
  const middle = max(min(i, j), min(max(i, j), h));
  setOrder(cut, middle == h ? 2 : 0, i, x, j, y);
  setOrder(cut, middle == i ? 2 : 1, j, y, h, z);
  setOrder(cut, middle == j ? 2 : middle == h ? 0 : 1, i, x, h, z);
  cut.sign = i32(i > j) + i32(j > h) + i32(h > i) == 2 ? 1 : -1;
  cut.price = 0;
  cut.idleRounds = 0;
  cut.depth = 0;
}

/** Only the coordinating thread may add cuts. */
export function appendCut(member: Member): Cut {
  if (member.cutCount == member.cutCapacity) {
    member.cutCapacity = max(2 * member.cutCapacity, 256);
    const cuts = allocate(member.cutCapacity, offsetof<Cut>());
    memory.copy(cuts, member.cuts, <usize>member.cutCount * offsetof<Cut>());
    member.cuts = cuts;
  }
  return cutOf(member, member.cutCount++);
}

export function copyCut(target: Cut, source: Cut): void {
  for (let at: usize = 0; at < offsetof<Cut>(); at += 8) {
    store<u64>(changetype<usize>(target) + at, load<u64>(changetype<usize>(source) + at));
  }
}

export function dropIdleCuts(member: Member): void {
  let kept = 0;
  for (let index = 0; index < member.cutCount; index++) {
    const cut = cutOf(member, index);
    cut.idleRounds = cut.price > 0 || cut.depth > 0 ? 0 : cut.idleRounds + 1;
    if (cut.idleRounds <= MAX_IDLE_ROUNDS) copyCut(cutOf(member, kept++), cut);
  }
  member.cutCount = kept;
}

export function allocatePriceSteps(member: Member): void {
  member.priceSteps = allocate(3 * member.cutCount, offsetof<PriceStep>());
}

/** Hangs the prices on the rows. Threads do so in any order, but whole numbers add up the same. */
export function postPriceSteps(member: Member): void {
  let address = member.priceSteps;
  member.tollConstant = 0;
  for (let index = 0; index < member.cutCount; index++) {
    const cut = cutOf(member, index);
    const price = <i64>(cut.price * <f64>UNITS_PER_POINT + 0.5);
    if (price <= 0) continue;
    if (cut.sign > 0) member.tollConstant -= price;
    for (let slot = 0; slot < 3; slot++, address += offsetof<PriceStep>()) {
      const step = changetype<PriceStep>(address);
      step.amount = (slot == 2 ? -price : price) * cut.sign;
      step.threshold = cut.terms[slot].threshold;
      step.next = atomic.xchg<u32>(
        changetype<usize>(cut.terms[slot].row),
        <u32>address,
        offsetof<Row>('priceSteps'),
      );
    }
  }
}

export function cutOf(member: Member, index: i32): Cut {
  return changetype<Records<Cut>>(member.cuts)[index];
}
