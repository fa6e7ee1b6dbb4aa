// The sequences, their pairs and their scores. Costs here are points with the sign turned.
import { allocate, create, createList, List, Records } from '../../assembly/memory';
import { initLastLabel, Row } from './row';

@unmanaged
export class Member {
  index: i32;
  length: i32;
  /** Letters are numbered through all the sequences. */
  firstLetter: i32;
  /** The cuts whose middle letter is one of this sequence's: see `cutOf`. */
  cuts: usize;
  cutCount: i32;
  cutCapacity: i32;
  /** By zone: how many variables and constraints the sequence adds, and then where it writes the next. */
  variablesIn: List<i32>;
  constraintsIn: List<i32>;
  priceSteps: usize;
  /** What its cuts add to the bound, apart from their price steps. */
  tollConstant: i64;

  /** What a letter of another sequence pays to stand against a gap after so many letters of this one. */
  @inline gapCost(position: i32): i32 {
    return position == 0 || position == this.length ? family.endExtend : family.extend;
  }
}

@unmanaged
export class Family {
  count: i32;
  letters: i32;
  longest: i32;
  extend: i32;
  endExtend: i32;
  members: List<Member>;
  /** As in SparseScores, and written by the host. */
  starts: List<i32>;
  partners: List<i32>;
  weights: List<f32>;
  rows: Records<Row>;
  /** For i < j, the number of the pair's first row, at `i * count + j`. */
  firstRows: List<i32>;
  /** Written by the host: each letter's column in the best alignment. */
  columns: List<i32>;
  /** How many labels each letter's rows have gained. */
  loads: List<i32>;

  /** For i < j. */
  @inline rowNumber(i: i32, x: i32, j: i32): i32 {
    return this.firstRows[i * this.count + j] + x;
  }
}

export const family = changetype<Family>(1280);

export function createSparseFamily(count: i32, links: i32, extend: i32, endExtend: i32): void {
  memory.fill(changetype<usize>(family), 0, offsetof<Family>());
  family.count = count;
  family.extend = extend;
  family.endExtend = endExtend;
  family.members = createList<Member>(count);
  family.firstRows = createList<i32>(count * count);
  family.partners = createList<i32>(links);
  family.weights = createList<f32>(links);
  initLastLabel();
}

/** Call in order. */
export function createMember(index: i32, length: i32): Member {
  const member = create<Member>();
  member.index = index;
  member.length = length;
  member.firstLetter = family.letters;
  family.members[index] = member;
  family.letters += length;
  family.longest = max(family.longest, length);
  return member;
}

/** Call once all members are there. */
export function allocateRows(): void {
  let rows: u64 = 0;
  for (let i = 0; i < family.count; i++) {
    for (let j = i + 1; j < family.count; j++) {
      family.firstRows[i * family.count + j] = <i32>rows;
      rows += family.members[i].length;
    }
  }
  family.rows = changetype<Records<Row>>(allocate(rows, offsetof<Row>()));
  family.starts = createList<i32>(family.letters + 1);
  family.columns = createList<i32>(family.letters);
  family.loads = createList<i32>(family.letters);
  family.loads.fill(0, 0, family.letters);
}

export function startsAddress(): List<i32> {
  return family.starts;
}

export function partnersAddress(): List<i32> {
  return family.partners;
}

export function weightsAddress(): List<f32> {
  return family.weights;
}

export function columnsAddress(): List<i32> {
  return family.columns;
}

export function pointsWith(row: Row, partner: i32): i32 {
  for (let link = row.linksFrom; link < row.linksTo; link++) {
    if (family.partners[link] == partner) return <i32>family.weights[link];
  }
  return 0;
}

/** The chance that letter x of sequence i stands no later than letter y of sequence j. */
export function chanceOfOrder(i: i32, x: i32, j: i32, y: i32): f64 {
  if (i > j) return family.rows[family.rowNumber(j, y, i)].chanceFrom(2 * x + 1);
  return 1 - family.rows[family.rowNumber(i, x, j)].chanceFrom(2 * y + 2);
}
