// Turns the program's solution into an alignment, column by column. If the solution is one, it comes out unchanged.
import { create, createList, List } from '../../assembly/memory';
import { chanceOfOrder, family, pointsWith } from './family';

@unmanaged
class Rounding {
  /** A letter joins a column if it has this chance to stand no later than the column's earliest. */
  threshold: f64;
  /** By letter. */
  columns: List<i32>;
  /** By column. */
  points: List<f64>;
  width: i32;
  /** By sequence: the letters that have been placed. */
  positions: List<i32>;
  /** The sequences with a letter in the column at hand. */
  present: List<i32>;
}

export function createRounding(threshold: f64): Rounding {
  const rounding = create<Rounding>();
  rounding.threshold = threshold;
  rounding.columns = createList<i32>(family.letters);
  rounding.points = createList<f64>(family.letters);
  rounding.positions = createList<i32>(family.count);
  rounding.present = createList<i32>(family.count);
  return rounding;
}

/** The sequence whose next letter is likely the earliest, or -1 at the end. */
function findLeader(positions: List<i32>, start: i32): i32 {
  let leader = -1;
  for (let turn = 0; turn < family.count; turn++) {
    const i = (start + turn) % family.count;
    if (positions[i] == family.members[i].length) continue;
    if (leader < 0 || chanceOfOrder(leader, positions[leader], i, positions[i]) < 0.5) leader = i;
  }
  return leader;
}

function addColumn(rounding: Rounding, leader: i32): void {
  const positions = rounding.positions;
  const present = rounding.present;
  let letters = 0;
  let gapCosts: f64 = 0;
  let points: f64 = 0;
  for (let j = 0; j < family.count; j++) {
    const member = family.members[j];
    const y = positions[j];
    if (
      j != leader &&
      (y == member.length || chanceOfOrder(j, y, leader, positions[leader]) < rounding.threshold)
    ) {
      gapCosts += member.gapCost(y);
      continue;
    }
    for (let at = 0; at < letters; at++) {
      const i = present[at];
      points += pointsWith(family.rows[family.rowNumber(i, positions[i], j)], member.firstLetter + y);
    }
    present[letters++] = j;
    rounding.columns[member.firstLetter + y] = rounding.width;
  }
  for (let at = 0; at < letters; at++) positions[present[at]]++;
  rounding.points[rounding.width++] = points - gapCosts * letters;
}

/** Another `start` settles ties in another way. */
export function roundSolution(rounding: Rounding, start: i32): void {
  rounding.width = 0;
  rounding.positions.fill(0, 0, family.count);
  let leader: i32;
  while ((leader = findLeader(rounding.positions, start)) >= 0) addColumn(rounding, leader);
}

export function roundedWidthOf(rounding: Rounding): i32 {
  return rounding.width;
}

export function roundedColumnsOf(rounding: Rounding): List<i32> {
  return rounding.columns;
}

export function roundedPointsOf(rounding: Rounding): List<f64> {
  return rounding.points;
}
