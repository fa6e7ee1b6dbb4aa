import { InputError } from '../../errors.js';
import { GAP, type Sequence, type SequenceType } from '../../sequence.js';
import type { ScoringOptions } from '../scoring/options.js';
import type { PosteriorOptions } from './accurate.js';
import { MatrixObjective } from '../scoring/matrix-objective.js';
import { loadMatrix, MAX_SCORE } from '../scoring/matrix.js';
import { POINTS_PER_SCORE, type GapPenalties, type Objective } from '../scoring/objective.js';
import { DEFAULT_PRESETS, describePenalties, PRESETS, type Penalties, type Preset } from './presets.js';
import { detectType } from '../records/sequence-type.js';

export interface Scoring {
  type: SequenceType;
  /** The scoring in words. */
  description: string;
  objective: Objective;
  /** Set if the objective is over these of the sequences alone. */
  sample?: number[];
  /** Set if the scoring does not suit the sequences. */
  warning?: string;
}

const PENALTY_NAMES: Record<keyof Penalties, string> = {
  gapOpen: 'gap open',
  gapExtend: 'gap extend',
  endGapOpen: 'end gap open',
  endGapExtend: 'end gap extend',
};

function presetNamed(name: string): Preset {
  const key = String(name).toLowerCase();
  if (Object.hasOwn(PRESETS, key)) return PRESETS[key];
  throw new InputError(`unknown preset "${name}"; choose from ${Object.keys(PRESETS).join(', ')}`);
}

function penaltiesOf(preset: Preset, options: ScoringOptions): Penalties {
  const checked = (key: keyof Penalties): number => {
    const value = options[key] ?? preset[key];
    if (typeof value === 'number' && value >= 0 && value <= MAX_SCORE && value % 0.5 === 0) return value;
    throw new InputError(
      `the ${PENALTY_NAMES[key]} penalty must be a multiple of 0.5 from 0 to ${MAX_SCORE}, not ${value}`,
    );
  };
  return {
    gapOpen: checked('gapOpen'),
    gapExtend: checked('gapExtend'),
    endGapOpen: checked('endGapOpen'),
    endGapExtend: checked('endGapExtend'),
  };
}

export function pointsOfPenalties(penalties: Penalties): GapPenalties {
  return {
    open: penalties.gapOpen * POINTS_PER_SCORE,
    extend: penalties.gapExtend * POINTS_PER_SCORE,
    endOpen: penalties.endGapOpen * POINTS_PER_SCORE,
    endExtend: penalties.endGapExtend * POINTS_PER_SCORE,
  };
}

export function typeOf(sequences: readonly Sequence[], options: ScoringOptions): SequenceType {
  if (options.type === 'protein' || options.type === 'dna') return options.type;
  if (options.type !== undefined) {
    throw new InputError(`unknown sequence type "${String(options.type)}"; choose protein or dna`);
  }
  const wantsNucleotides = options.preset !== undefined && presetNamed(options.preset) === PRESETS.dna;
  const type = detectType(sequences, wantsNucleotides ? 'dna' : undefined);
  if (wantsNucleotides && type === 'protein') {
    throw new InputError('the dna preset is for nucleotides, but this is protein; to insist, add --type dna');
  }
  return type;
}

/**
 * Turns a preset and its overrides into the objective for these sequences. Gaps in them are ignored. A run that ends
 * before its match probabilities are known gets the default scoring, and a description that says so.
 */
export async function resolveScoring(
  records: readonly Sequence[],
  options: ScoringOptions & Omit<PosteriorOptions, 'type'> = {},
): Promise<Scoring> {
  const type = typeOf(records, options);
  const sequences = records.map(({ letters }) => letters.replaceAll(GAP, ''));
  const preset = presetNamed(options.preset ?? DEFAULT_PRESETS[type]);
  const penalties = penaltiesOf(preset, options);
  const gaps = pointsOfPenalties(penalties);
  const described = (matches: string): string => `${matches}, ${describePenalties(penalties)}`;
  if (preset.matrix !== undefined) {
    const matrix = loadMatrix(options.matrix ?? preset.matrix);
    const objective = new MatrixObjective(sequences, matrix, gaps, type);
    const isForProteins = [...'EFPQ'].every((letter) => matrix.letters.includes(letter));
    const misfit = `${matrix.name} is a matrix for proteins, but these are nucleotides; choose the dna preset, or for coding DNA add --codon`;
    const warning = type === 'dna' && isForProteins ? misfit : undefined;
    return { type, description: described(objective.name), objective, warning };
  }

  if (options.matrix !== undefined)
    throw new InputError('the accurate preset takes no matrix; leave out one of the two');
  const { accurateScoring } = await import('./accurate.js');
  const name = String(options.preset).toLowerCase();
  const { objective, sample } = await accurateScoring(name, sequences, gaps, { ...options, type });
  if (!objective) {
    const fallback = await resolveScoring(records, { type });
    return {
      ...fallback,
      description: `${fallback.description} (stopped before the accurate scores were ready)`,
    };
  }
  const among = sample ? ` among a sample of ${sample.length} sequences` : '';
  return { type, description: described(`match probabilities in percent${among}`), objective, sample };
}
