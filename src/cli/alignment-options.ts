// Options of the commands that align. Hidden ones are the spellings of MAFFT and Clustal Omega.
import { extname } from 'node:path';
import { Option, type Command } from 'commander';
import { FORMAT_ALIASES, type OutputFormat } from '../formats/names.js';
import { HEURISTICS, type HeuristicName } from '../msa/proof/heuristic-names.js';
import type { ScoringOptions } from '../msa/scoring/options.js';
import type { AlignRecordsOptions } from '../msa/align-records.js';
import { addSearchOptions, addSynonym, searchSettings, type SearchFlags } from './options.js';
import { parseChoice, parseCount, parseNumber } from './values.js';

export interface AlignmentFlags extends ScoringOptions, SearchFlags {
  output?: string;
  format?: OutputFormat;
  columns?: [first: number, last: number];
  prove?: boolean;
  proof?: boolean;
  heuristic?: HeuristicName;
  adjustDirection?: boolean;
  circular?: boolean;
  codon?: boolean;
  geneticCode?: number;
  order?: 'input' | 'tree';
}

const parseFormat = parseChoice(FORMAT_ALIASES);
const parseOrder = parseChoice({ input: 'input', tree: 'tree' });
const parseType = parseChoice({ protein: 'protein', dna: 'dna', rna: 'dna' });

export const addFormatOption = (command: Command): Command =>
  command.option(
    '-f, --format <name>',
    'fasta (default), clustal, msf, stockholm, phylip, nexus, a2m, a3m or svg',
    parseFormat,
  );

export const addTypeOption = (command: Command): Command =>
  command.option('--type <type>', 'protein or dna (default: detected)', parseType);

export function addAlignmentOptions(command: Command): Command {
  addTypeOption(addFormatOption(command))
    .optionsGroup('Scoring:')
    .option(
      '--preset <name>',
      'a score to maximise: pam250, blosum62, dna, accurate, accurate-1, accurate-2 or paper',
    )
    .option('--matrix <name|file>', 'substitution matrix, built in or a file in NCBI layout')
    .option('--gap-open <n>', 'penalty for opening a gap', parseNumber)
    .option('--gap-extend <n>', 'penalty for each letter of a gap', parseNumber)
    .option('--end-gap-open <n>', '--gap-open for a gap at either end', parseNumber)
    .option('--end-gap-extend <n>', '--gap-extend for a gap at either end', parseNumber)
    .optionsGroup('Search:')
    .option('--prove', 'go on until the alignment is proven optimal');
  addSearchOptions(command).addOption(new Option('--heuristic <name>', 'bound to use').choices(HEURISTICS));
  return addPeerSpellings(command);
}

/** For the commands that align records afresh. */
export function addRecordOptions(command: Command): Command {
  command
    .optionsGroup('Options:')
    .option('--no-proof', "give the learned model's alignment, with no attempt at a proof")
    .option('--order <order>', 'of the rows: input (default), or tree for relatives together', parseOrder)
    .optionsGroup('Nucleotides:')
    .option('--adjust-direction', 'turn round the records that are on the other strand')
    .option('--circular', "rotate circular genomes to the first record's start");
  return addCodonOptions(command);
}

export function addCodonOptions(command: Command): Command {
  return command
    .option('--codon', 'align coding DNA through its translation')
    .option('--genetic-code <n>', "with --codon, one of NCBI's translation tables (default: 1)", parseCount);
}

function addPeerSpellings(command: Command): Command {
  addSynonym(command, '--outfmt <name>', 'format', parseFormat);
  addSynonym(command, '-t, --seqtype <type>', 'type', parseType);
  for (const alwaysSo of ['--auto', '--inputorder', '--anysymbol', '--preservecase', '--force']) {
    command.addOption(new Option(alwaysSo).hideHelp());
  }
  return command
    .addOption(new Option('--clustalout').hideHelp().implies({ format: 'clustal' }))
    .addOption(new Option('--phylipout').hideHelp().implies({ format: 'phylip' }))
    .addOption(new Option('--amino').hideHelp().implies({ type: 'protein' }))
    .addOption(new Option('--nuc').hideHelp().implies({ type: 'dna' }));
}

export function scoringOptions(flags: ScoringOptions): ScoringOptions {
  const { preset, matrix, type, gapOpen, gapExtend, endGapOpen, endGapExtend } = flags;
  return { preset, matrix, type, gapOpen, gapExtend, endGapOpen, endGapExtend };
}

export function alignOptions(flags: AlignmentFlags): AlignRecordsOptions {
  return {
    ...scoringOptions(flags),
    ...searchSettings(flags),
    prove: flags.prove,
    // Commander fills in `true`, which must not change the digests in a batch's receipts.
    proof: flags.proof === false ? false : undefined,
    heuristic: flags.heuristic,
    adjustDirection: flags.adjustDirection,
    circular: flags.circular,
    codon: flags.codon,
    geneticCode: flags.geneticCode,
    order: flags.order,
  };
}

export const extensionOf = (path = ''): string => extname(path.replace(/\.gz$/i, '')).slice(1).toLowerCase();

/** The format follows -f, else the extension of -o, else it is FASTA. */
export function outputFormat({ format, output }: Pick<AlignmentFlags, 'format' | 'output'>): OutputFormat {
  const extension = extensionOf(output);
  return format ?? (Object.hasOwn(FORMAT_ALIASES, extension) ? FORMAT_ALIASES[extension] : 'fasta');
}
