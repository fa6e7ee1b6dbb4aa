// Options for `-o figure.svg`, and the refusal of files whose names promise another format.
import { InvalidArgumentError, type Command } from 'commander';
import { InputError } from '../errors.js';
import { extensionOf, outputFormat, type AlignmentFlags } from './alignment-options.js';

const PICTURES_AND_DOCUMENTS =
  'pdf png jpg jpeg gif tif tiff bmp webp eps ps emf svgz doc docx odt rtf pptx tex';
const OTHER_FORMATS =
  'html htm json xml csv tsv xls xlsx maf xmfa meg mega pir selex gb gbk genbank embl fastq fq ' +
  'sam bam cram vcf bed gff gff3 hmm nwk newick tre tree zip tar bz2 xz zst 7z';

const isAmong = (extension: string, ...lists: string[]): boolean =>
  lists.join(' ').split(' ').includes(extension);

/** For the commands whose `-o` is one alignment. */
export function addFigureOptions(command: Command): Command {
  return command
    .option('--columns <first-last>', 'with -o figure.svg, draw only these columns', parseRange)
    .hook('preAction', () => checkFormats(command.opts()));
}

function parseRange(text: string): [first: number, last: number] {
  const [, first, last] = (/^(\d{1,15})-(\d{1,15})$/.exec(text) ?? []).map(Number);
  if (!(first >= 1 && last >= first))
    throw new InvalidArgumentError('Give a range from 1 up, such as 21-80.');
  return [first, last];
}

export function checkFormats(flags: AlignmentFlags & { report?: string; treeOut?: string }): void {
  const { output, format, columns, report, treeOut } = flags;
  const refuse = (path: string | undefined, mend: string, ...foreign: string[]): void => {
    const extension = extensionOf(path);
    if (isAmong(extension, ...foreign))
      throw new InputError(`cannot write ${path} as ${extension.toUpperCase()}; ${mend}`);
  };
  if (format === undefined) {
    refuse(output, 'for a figure, end the name in .svg', PICTURES_AND_DOCUMENTS);
    refuse(
      output,
      'end the name in .fasta, .aln, .sto, .phy or .nex, or choose a format with -f',
      OTHER_FORMATS,
    );
  }
  refuse(report, 'a report is HTML, which a browser can print', PICTURES_AND_DOCUMENTS, 'svg');
  refuse(treeOut, 'a tree is Newick text, so end the name in .nwk', PICTURES_AND_DOCUMENTS, 'svg');
  if (columns && outputFormat(flags) !== 'svg')
    throw new InputError(
      '--columns picks the columns of a figure, so it needs -o with a name that ends in .svg',
    );
}
