// Where the program's optimum is no alignment, a search settles one term at a time. The first sequence keeps these cuts.
import { appendCut, copyCut, Cut, cutOf, Term } from './cut';
import { family } from './family';

const ALWAYS: i32 = 0;
const NEVER: i32 = i32.MAX_VALUE;

/** The most undecided term of the dearest cuts, or 0. Terms that merely tie are in no priced cut. */
function chooseTerm(): usize {
  let chosen: usize = 0;
  let most: f64 = 1e-3;
  for (let i = 0; i < family.count; i++) {
    const member = family.members[i];
    for (let index = 0; index < member.cutCount; index++) {
      const cut = cutOf(member, index);
      for (let slot = 0; slot < 3 && cut.depth == 0; slot++) {
        const chance = cut.terms[slot].label.atLeast;
        const doubt = min(chance, 1 - chance);
        const merit = doubt < 0.05 ? 0 : doubt * doubt * (cut.price + 1);
        if (merit <= most) continue;
        most = merit;
        chosen = changetype<usize>(cut.terms[slot]);
      }
    }
  }
  return chosen;
}

/** With two constant terms, `term + 0 - 1 >= 0` makes the term 1, and `term + 1 - 0 <= 1` makes it 0. */
function settle(cut: Cut, isOne: bool): void {
  const rowNumber = cut.terms[0].rowNumber;
  cut.terms[1].set(rowNumber, isOne ? NEVER : ALWAYS);
  cut.terms[2].set(rowNumber, isOne ? ALWAYS : NEVER);
  cut.sign = isOne ? -1 : 1;
  cut.price = 0;
}

/** Settles an undecided term the likelier way. Returns false if there is none. */
export function branch(depth: i32): bool {
  const term = changetype<Term>(chooseTerm());
  if (changetype<usize>(term) == 0) return false;
  const cut = appendCut(family.members[0]);
  cut.terms[0].set(term.rowNumber, term.threshold);
  cut.depth = depth;
  settle(cut, term.label.atLeast > 0.5);
  return true;
}

/** Settles the term at `depth` the other way, and frees those that are deeper. */
export function reverseBranch(depth: i32): void {
  const member = family.members[0];
  let kept = 0;
  for (let index = 0; index < member.cutCount; index++) {
    const cut = cutOf(member, index);
    if (cut.depth == depth) settle(cut, cut.sign > 0);
    if (cut.depth <= depth) copyCut(cutOf(member, kept++), cut);
  }
  member.cutCount = kept;
}
