// Made-up families whose every letter has a known place, of the kinds that structures do not show.
import { reverseComplement } from '#exalign/msa/records/strands';
import type { SequenceType } from '#exalign/sequence';
import { Dice } from './dice.js';
import { evolve, randomTree, type Branch, type Process } from './evolution.js';
import {
  codonSubstitutions,
  nucleotideSubstitutions,
  proteinSubstitutions,
  type Substitutions,
} from './substitutions.js';

/** Real sequences, from which a part of the families start. */
export interface Ancestors {
  protein: readonly string[];
  dna: readonly string[];
}

/** The rows of a stretch of the true alignment. */
type Block = string[];

/** The changes per site from the root to a leaf. */
const HEIGHTS = { protein: [0.04, 1.7], dna: [0.01, 0.9] };
/** The chance that a family has each. */
const CHANCES = {
  realAncestor: 0.5,
  repeat: 0.08,
  optionalExons: 0.1,
  otherTree: 0.15,
  flanks: 0.15,
  fragments: 0.3,
  unknownRuns: 0.15,
  frameshifts: 0.15,
  unrelated: 0.015,
};

const sideBySide = (blocks: Block[]): Block =>
  blocks[0].map((_, row) => blocks.map((block) => block[row]).join(''));

const blanked = (row: string, from = 0, to = row.length): string =>
  row.slice(0, from) + row.slice(from, to).replace(/./g, '-') + row.slice(to);

class Simulation {
  private readonly count: number;
  private readonly height: number;
  private readonly tree: Branch;
  /** For all but genes. */
  private readonly plain: Process;

  constructor(
    private readonly dice: Dice,
    private readonly type: SequenceType,
    private readonly ancestors: Ancestors,
  ) {
    const [least, most] = HEIGHTS[type];
    this.count = dice.size(3, 36);
    // Half are far apart, where there is most to learn.
    this.height = dice.chance(0.5) ? dice.magnitude(least, most) : dice.between(most / 5, most);
    this.tree = randomTree(dice, this.count, this.height);
    this.plain = this.processOf((type === 'dna' ? nucleotideSubstitutions : proteinSubstitutions)(dice));
  }

  rows(): Block {
    const { dice } = this;
    let rows = this.type === 'protein' ? this.stretch(dice.size(60, 420)) : this.locus();
    if (dice.chance(CHANCES.unrelated)) rows = this.alternatives([rows, this.stretch(dice.size(60, 200))]);
    if (dice.chance(CHANCES.fragments)) rows = this.cut(rows);
    if (dice.chance(CHANCES.flanks)) rows = sideBySide([this.flanks(), rows, this.flanks()]);
    if (dice.chance(CHANCES.unknownRuns))
      rows = rows.map((row) => (dice.chance(0.3) ? this.withUnknownRun(row) : row));
    return rows;
  }

  private processOf(substitutions: Substitutions): Process {
    const { dice } = this;
    return {
      substitutions,
      spread: dice.between(0.2, 1.4),
      // Close relatives get more, or they would show hardly any.
      indels: dice.magnitude(0.025, 0.2) * Math.max(1, 0.06 / this.height),
      lengthPower: dice.between(1.5, 2.1),
      duplications: dice.chance(0.5) ? 0 : dice.between(0, 0.6),
      indelsFollowRates: dice.chance(0.5),
      splitsCodons: dice.chance(0.6),
    };
  }

  /** Plain nucleotides, a gene, or a piece of a genome with both. */
  private locus(): Block {
    const { dice } = this;
    const kind = dice.weighted([4, 5, 2]);
    if (kind < 2) return kind === 0 ? this.stretch(dice.size(80, 700)) : this.gene(dice.size(40, 300));
    const spacer = (): Block => this.stretch(dice.size(20, 200));
    return sideBySide(
      [spacer(), this.gene(dice.size(80, 220)), spacer(), this.gene(dice.size(60, 150))].slice(dice.below(2)),
    );
  }

  private realAncestor(type: SequenceType, length: number): string | undefined {
    const { dice } = this;
    const whole = dice.chance(CHANCES.realAncestor) ? dice.oneOf(this.ancestors[type]) : undefined;
    const start = dice.below(Math.max(0, (whole?.length ?? 0) - length));
    return whole?.slice(start, start + length);
  }

  private stretch(length: number): Block {
    const real = this.realAncestor(this.type, length);
    return this.evolved(real ? [...real] : this.plain.substitutions.fresh(length), this.plain);
  }

  private gene(codons: number): Block {
    const { dice } = this;
    const substitutions = codonSubstitutions(dice);
    const protein = this.realAncestor('protein', codons) ?? this.realAncestor('protein', codons);
    let rows = this.evolved(
      protein ? substitutions.encode(protein) : substitutions.fresh(codons),
      this.processOf(substitutions),
    );
    if (dice.chance(CHANCES.frameshifts)) rows = this.withFrameshift(rows);
    const start = dice.below(3);
    rows = rows.map((row) => row.slice(start));
    return dice.chance(0.3) ? rows.map(reverseComplement) : rows;
  }

  /** Evolves a root, which may first get a tandem repeat, and may be split into exons that only some rows have. */
  private evolved(root: string[], process: Process): Block {
    const { dice } = this;
    const { unit } = process.substitutions;
    const anyPlace = (): number => unit * dice.below(root.length / unit);
    if (dice.chance(CHANCES.repeat)) {
      const period = process.substitutions.fresh(dice.size(1, 30));
      root.splice(
        anyPlace(),
        0,
        ...Array.from({ length: dice.size(2, 2 + 90 / period.length) }, () => period).flat(),
      );
    }
    const hasExons = dice.chance(CHANCES.optionalExons);
    const cut = anyPlace();
    const tree = dice.chance(CHANCES.otherTree) ? randomTree(dice, this.count, this.height) : this.tree;
    if (!hasExons && tree === this.tree) return evolve(dice, tree, root, process);
    // Under another tree, rows that seem unrelated share insertions and deletions.
    const blocks = [
      evolve(dice, this.tree, root.slice(0, cut), process),
      evolve(dice, tree, root.slice(cut), process),
    ];
    const exon = (): Block =>
      evolve(dice, this.tree, process.substitutions.fresh(dice.size(12, 90 / unit ** 0.5)), process);
    const none = (): Block => blocks[0].map(() => '');
    if (hasExons)
      blocks.splice(
        1,
        0,
        this.alternatives([exon(), dice.chance(0.6) ? exon() : none(), none()].slice(0, 2 + dice.below(2))),
      );
    return sideBySide(blocks);
  }

  /** Each row keeps one of the blocks. */
  private alternatives(blocks: Block[]): Block {
    const chosen = blocks[0].map(() => this.dice.below(blocks.length));
    return sideBySide(
      blocks.map((block, n) => block.map((row, i) => (chosen[i] === n ? row : blanked(row)))),
    );
  }

  /** Some rows get letters that are related to no other's. */
  private flanks(): Block {
    const { dice, count } = this;
    const longest = dice.size(5, 120);
    const flank = (owner: number): Block => {
      const letters = this.plain.substitutions.fresh(dice.chance(0.5) ? dice.below(longest) : 0).join('');
      return Array.from({ length: count }, (_, row) => (row === owner ? letters : blanked(letters)));
    };
    return sideBySide(Array.from({ length: count }, (_, owner) => flank(owner)));
  }

  private cut(rows: Block): Block {
    const { dice } = this;
    const [share, most] = [dice.between(0.2, 1), dice.magnitude(0.04, 0.8) * rows[0].length];
    return rows.map((row) => {
      const [before, after] = [0, 1].map(() => (dice.chance(share) ? dice.below(most) : 0));
      const part = blanked(blanked(row, 0, before), row.length - after);
      return part.replaceAll('-', '').length >= 25 ? part : row;
    });
  }

  private withUnknownRun(row: string): string {
    const { dice } = this;
    const length = dice.size(1, row.length / 4);
    const start = dice.chance(0.3) ? dice.oneOf([0, row.length - length]) : dice.below(row.length - length);
    const unknown = row.slice(start, start + length).replace(/[^-]/g, this.type === 'dna' ? 'N' : 'X');
    return row.slice(0, start) + unknown + row.slice(start + length);
  }

  /** One row loses or gains a letter or two. */
  private withFrameshift(rows: Block): Block {
    const { dice } = this;
    const [owner, column, length] = [
      dice.below(rows.length),
      dice.below(rows[0].length),
      dice.oneOf([1, 1, 2]),
    ];
    if (dice.chance(0.5)) return rows.with(owner, blanked(rows[owner], column, column + length));
    const extra = this.plain.substitutions.fresh(length).join('');
    return rows.map(
      (row, i) => row.slice(0, column) + (i === owner ? extra : blanked(extra)) + row.slice(column),
    );
  }
}

/** The rows of the true alignment of a family. The same seed always gives the same family. */
export function simulateFamily(type: SequenceType, seed: number, ancestors: Ancestors): string[] {
  return new Simulation(new Dice(seed), type, ancestors).rows().filter((row) => /[^-]/.test(row));
}

/** Genes for the rows of a protein alignment, with the synonyms drawn anew for each row. */
export function translatedBack(rows: readonly string[], seed: number): string[] {
  const substitutions = codonSubstitutions(new Dice(seed));
  const codonOf = (letter: string): string => {
    const codon = letter === '-' ? '---' : substitutions.encode(letter.toUpperCase()).join('');
    return letter < 'a' ? codon : codon.toLowerCase();
  };
  return rows.map((row) => row.replace(/./g, codonOf));
}
