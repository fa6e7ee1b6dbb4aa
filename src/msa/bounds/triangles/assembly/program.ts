// Writes the labels and cuts out as the solver's variables and constraints. Each sequence counts what it adds to
// every zone, is given its places, and fills them.
import { allocate, create, createList, List, Records } from '../../assembly/memory';
import { Cut, cutOf } from './cut';
import { family, Member } from './family';
import { Label, LAST_LABEL, Row } from './row';
import { Constraint, Zone } from './solver';

const CONSTANTS: i32 = 32;

@unmanaged
class Program {
  /** The root is 1, the children of zone n are 2n and 2n + 1, and the leaves start at `leafCount`. */
  zones: List<Zone>;
  leafCount: i32;
  leafOfLetter: List<i32>;
}

const program = changetype<Program>(1728);

export function variableCount(): f64 {
  let count: f64 = 0;
  for (let letter = 0; letter < family.letters; letter++) count += family.loads[letter];
  return count;
}

/** Gives each leaf as many variables. It all lasts as long as the current scope. */
export function createZones(leafCount: i32, width: i32, stiffness: f64): void {
  program.leafCount = leafCount;
  program.zones = createList<Zone>(2 * leafCount);
  for (let index = 2 * leafCount - 1; index > 0; index--) {
    const zone = (program.zones[index] = create<Zone>());
    zone.stiffness = stiffness;
    zone.isLeaf = index >= leafCount;
    if (!zone.isLeaf) zone.lower = program.zones[2 * index];
    if (!zone.isLeaf) zone.upper = program.zones[2 * index + 1];
  }
  for (let i = 0; i < family.count; i++) {
    (family.members[i].variablesIn = createList<i32>(2 * leafCount)).fill(0, 0, 2 * leafCount);
    (family.members[i].constraintsIn = createList<i32>(2 * leafCount)).fill(0, 0, 2 * leafCount);
  }
  const loadBefore = createList<i64>(width + 1);
  loadBefore.fill(0, 0, width + 1);
  for (let letter = 0; letter < family.letters; letter++)
    loadBefore[family.columns[letter] + 1] += family.loads[letter];
  for (let column = 0; column < width; column++) loadBefore[column + 1] += loadBefore[column];
  program.leafOfLetter = createList<i32>(family.letters);
  for (let letter = 0; letter < family.letters; letter++) {
    const share = (loadBefore[family.columns[letter]] * leafCount) / (loadBefore[width] + 1);
    program.leafOfLetter[letter] = leafCount + <i32>share;
  }
}

export function zoneAt(index: i32): Zone {
  return program.zones[index];
}

function leafOf(row: Row): i32 {
  return program.leafOfLetter[row.letter];
}

function zoneOver(first: i32, second: i32): i32 {
  return first >> (32 - clz(first ^ second));
}

/** A row's first label is certain, as the last one is impossible. */
function isVariable(row: Row, label: Label): bool {
  return label != row.labels && label != LAST_LABEL;
}

function targetOf(label: Label, zone: Zone, turn: i32): usize {
  if (label.variable != 0) return label.variable;
  return zone.constants.address(((2 * turn) & (CONSTANTS - 1)) + i32(label != LAST_LABEL));
}

/** Counts the constraint, or else writes it. Its price is kept at `home`. */
function addConstraint(
  member: Member,
  writes: bool,
  zoneIndex: i32,
  first: Label,
  second: Label,
  third: Label,
  sign: i32,
  home: usize,
  maxPrice: f64 = Infinity,
): void {
  const index = member.constraintsIn[zoneIndex]++;
  if (!writes) return;
  const zone = program.zones[zoneIndex];
  const constraint = zone.constraints[index];
  constraint.first = targetOf(first, zone, 3 * index);
  constraint.second = targetOf(second, zone, 3 * index + 1);
  constraint.third = targetOf(third, zone, 3 * index + 2);
  const variables = i32(first.variable != 0) + i32(second.variable != 0) + i32(third.variable != 0);
  constraint.step = <f32>sign / <f32>max(variables, 1);
  constraint.price = load<f64>(home) / zone.stiffness;
  constraint.maxPrice = <f32>(maxPrice / zone.stiffness);
  zone.homes[index] = home;
}

/** The constraints that make a pair's labels a mix of alignments. */
function addPairConstraints(member: Member, j: i32, writes: bool): void {
  const rows = family.rows.from(family.rowNumber(member.index, 0, j));
  for (let x = 0; x < member.length; x++) {
    const row = rows[x];
    let below = x + 1 < member.length ? rows[x + 1].labels : LAST_LABEL;
    for (let label = row.labels; label != LAST_LABEL; label = label.next) {
      const address = changetype<usize>(label);
      if (isVariable(row, label) && label.next != LAST_LABEL) {
        const home = address + offsetof<Label>('rowPrice');
        addConstraint(member, writes, leafOf(row), label, LAST_LABEL, label.next, -1, home);
      }
      if (x + 1 == member.length) continue;
      while (below.value < ((label.value + 1) & ~1)) below = below.next;
      if (below == rows[x + 1].labels) continue;
      const zone = zoneOver(leafOf(row), leafOf(rows[x + 1]));
      addConstraint(
        member,
        writes,
        zone,
        below,
        LAST_LABEL,
        label,
        -1,
        address + offsetof<Label>('pathPrice'),
      );
    }
  }
}

/** Two of a cut's three rows belong to one letter. */
function zoneOfCut(cut: Cut): i32 {
  return zoneOver(leafOf(cut.terms[0].row), leafOf(cut.terms[1].row));
}

export function countProgram(member: Member): void {
  for (let letter = member.firstLetter; letter < member.firstLetter + member.length; letter++) {
    member.variablesIn[program.leafOfLetter[letter]] += family.loads[letter];
  }
  for (let j = member.index + 1; j < family.count; j++) addPairConstraints(member, j, false);
  for (let index = 0; index < member.cutCount; index++)
    member.constraintsIn[zoneOfCut(cutOf(member, index))]++;
}

/** Turns the counts into places, and returns the number of constraints. */
export function allocateProgram(): f64 {
  let total: f64 = 0;
  for (let index = 1; index < 2 * program.leafCount; index++) {
    const zone = program.zones[index];
    for (let i = 0; i < family.count; i++) {
      const member = family.members[i];
      zone.variableCount += member.variablesIn[index];
      member.variablesIn[index] = zone.variableCount - member.variablesIn[index];
      zone.constraintCount += member.constraintsIn[index];
      member.constraintsIn[index] = zone.constraintCount - member.constraintsIn[index];
    }
    zone.movement = Infinity;
    zone.targets = createList<f64>(zone.variableCount);
    zone.centres = createList<f64>(zone.variableCount);
    zone.labels = createList<Label>(zone.variableCount);
    zone.constraints = changetype<Records<Constraint>>(
      allocate(zone.constraintCount, offsetof<Constraint>()),
    );
    zone.homes = createList<usize>(zone.constraintCount);
    zone.constants = createList<f64>(CONSTANTS);
    for (let at = 0; at < CONSTANTS; at++) zone.constants[at] = at & 1 ? 1e30 : -1e30;
    total += zone.constraintCount;
  }
  return total;
}

export function writeVariables(member: Member): void {
  for (let j = member.index + 1; j < family.count; j++) {
    for (let x = 0; x < member.length; x++) {
      const row = family.rows[family.rowNumber(member.index, x, j)];
      for (let before = row.labels; before.next != LAST_LABEL; before = before.next) {
        const label = before.next;
        const zone = program.zones[leafOf(row)];
        const index = member.variablesIn[leafOf(row)]++;
        zone.labels[index] = label;
        zone.centres[index] = label.atLeast - 0.5;
        zone.targets[index] = label.atLeast - 0.5 - <f64>(label.cost - before.cost) / zone.stiffness;
        label.variable = zone.targets.address(index);
        label.uses = 0;
      }
    }
  }
}

export function writeConstraints(member: Member, maxPrice: i32): void {
  for (let j = member.index + 1; j < family.count; j++) addPairConstraints(member, j, true);
  for (let index = 0; index < member.cutCount; index++) {
    const cut = cutOf(member, index);
    const terms = cut.terms;
    const home = changetype<usize>(cut) + offsetof<Cut>('price');
    addConstraint(
      member,
      true,
      zoneOfCut(cut),
      terms[0].label,
      terms[1].label,
      terms[2].label,
      cut.sign,
      home,
      cut.depth > 0 ? Infinity : <f64>maxPrice,
    );
  }
}
