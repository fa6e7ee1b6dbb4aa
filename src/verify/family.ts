// The sequences under their scoring, and what an alignment of them earns.
import { MAX_POINTS, pairsOf, type Scoring } from './certificate.js';

/** A check yields how far it has come. Whoever drives it may show that, or take a rest. */
export type Check<Result = void> = Generator<{ stage: string; share: number }, Result>;

/** Runs one of several equal parts of a check, and gives its progress as a share of them all. */
export function* asPart<Result>(part: number, parts: number, check: Check<Result>): Check<Result> {
  for (let step = check.next(); ; step = check.next()) {
    if (step.done) return step.value;
    yield { stage: step.value.stage, share: (part + step.value.share) / parts };
  }
}

export interface Member {
  length: number;
  symbols: Int32Array;
  /** By how many of its letters lie before a gap in this sequence: what opening it costs, and each of its columns. */
  opens: Int32Array;
  extensions: Int32Array;
}

export interface Family {
  members: Member[];
  /** The points of a symbol against each symbol of a later sequence. They hold until the next call. */
  matchesOf(symbol: number): Int32Array;
  /** No match earns more than the ceilings of its two symbols. None is negative. */
  ceilings: Int32Array;
  /** No column earns or costs a pair more. */
  dearest: number;
}

export function familyOf(sequences: readonly string[], { gaps, isListed, matches }: Scoring): Family {
  let letters = 0;
  const members = sequences.map((text) => {
    const { length } = text;
    const byPosition = (inner: number, outer: number): Int32Array =>
      new Int32Array(length + 1).fill(outer).fill(inner, 1, length);
    return {
      length,
      symbols: new Int32Array(length).map((_, x) => (isListed ? letters++ : text.charCodeAt(x))),
      opens: byPosition(gaps.open, gaps.endOpen),
      extensions: byPosition(gaps.extend, gaps.endExtend),
    };
  });
  const ceilings = new Int32Array(matches.length);
  let dearest = Math.max(gaps.open + gaps.extend, gaps.endOpen + gaps.endExtend);
  matches.forEach((entries, symbol) => {
    for (let at = 0; at < entries.length; at += 2) {
      dearest = Math.max(dearest, Math.abs(entries[at + 1]));
      const half = Math.ceil(entries[at + 1] / 2);
      ceilings[symbol] = Math.max(ceilings[symbol], half);
      ceilings[entries[at]] = Math.max(ceilings[entries[at]], half);
    }
  });
  const row = new Int32Array(matches.length);
  let entries: Int32Array = new Int32Array(0);
  const matchesOf = (symbol: number): Int32Array => {
    for (let at = 0; at < entries.length; at += 2) row[entries[at]] = 0;
    entries = matches[symbol];
    for (let at = 0; at < entries.length; at += 2) row[entries[at]] = entries[at + 1];
    return row;
  };
  return { members, matchesOf, ceilings, dearest };
}

/**
 * The letters from `starts` up to `ends`, where either may be left to the family's own end. A piece is only ever asked
 * about alignments with a full column at a cut, so a gap there may cost anything, and the most is the most useful.
 */
export function pieceOf(family: Family, starts?: readonly number[], ends?: readonly number[]): Family {
  const members = family.members.map((member, i) => {
    const [start, end] = [starts?.[i] ?? 0, ends?.[i] ?? member.length];
    const extensions = member.extensions.slice(start, end + 1);
    if (starts) extensions[0] = MAX_POINTS;
    if (ends) extensions[end - start] = MAX_POINTS;
    const symbols = member.symbols.subarray(start, end);
    return { length: end - start, symbols, opens: member.opens.subarray(start, end + 1), extensions };
  });
  return { ...family, members, dearest: 2 * MAX_POINTS };
}

/** A place in an alignment. For each sequence: twice the letters so far, plus 1 if the last column had one of them. */
export type Place = readonly number[];

/** What the column between two places earns. */
export function columnPoints(family: Family, before: Place, after: Place): number {
  const { members } = family;
  let points = 0;
  for (let i = 0; i < members.length; i++) {
    if (after[i] % 2 === 0) continue;
    const matches = family.matchesOf(members[i].symbols[before[i] >> 1]);
    for (let j = 0; j < members.length; j++) {
      const y = before[j] >> 1;
      const continuesGap = before[i] % 2 === 1 && before[j] % 2 === 0;
      if (after[j] % 2 === 0) points -= members[j].extensions[y] + (continuesGap ? 0 : members[j].opens[y]);
      else if (i < j) points += matches[members[j].symbols[y]];
    }
  }
  return points;
}

/** The sum-of-pairs score. `rows[i][column]` is 1 where sequence i has a letter, and 0 at a gap. */
export function* pointsOf(family: Family, rows: readonly ArrayLike<number>[]): Check<number> {
  let points = 0;
  for (let column = 0, before = rows.map(() => 0); column < rows[0].length; column++) {
    yield { stage: 'score', share: column / rows[0].length };
    const after = before.map((code, i) => 2 * (code >> 1) + 3 * rows[i][column]);
    points += columnPoints(family, before, after);
    before = after;
  }
  return points;
}

export function* eachPair(family: Family, use: (i: number, j: number) => Check | void): Check {
  const count = family.members.length;
  const pairs = (count * (count - 1)) / 2;
  let done = 0;
  for (const [i, j] of pairsOf(count)) {
    yield { stage: 'pairs', share: done / pairs };
    const check = use(i, j);
    if (check) yield* asPart(done, pairs, check);
    done++;
  }
}
