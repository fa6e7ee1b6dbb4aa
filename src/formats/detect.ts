import { readBalibaseXml } from './balibase-xml.js';
import { CLUSTAL_HEADER, readClustal } from './clustal.js';
import type { Contents } from './entries.js';
import { readBalibaseSequences, readFasta } from './fasta.js';
import { FormatError, linesOf } from './lines.js';
import { readMsf } from './msf.js';
import { PHYLIP_HEADER, readPhylip } from './phylip.js';
import { PIR_HEADER, readPir } from './pir.js';
import { readStockholm, STOCKHOLM_HEADER } from './stockholm.js';

type Reader = (text: string) => Contents;

const UNSUPPORTED = {
  GenBank: /^LOCUS {3}/,
  'EMBL or UniProt text': /^ID {3}\S/,
  NEXUS: /^#NEXUS/i,
  FASTQ: /^@.*\r?\n[A-Za-z]+\r?\n\+/,
  HTML: /^<(!DOCTYPE )?html/i,
};

/** A title can read like Clustal's header, so it takes a row to confirm the format. */
const NAMED_ROW = /^\S+\s+\S/;

/** Chooses by content. A sure sign anywhere outranks the first lines, which may be a title or comments. */
export function readerFor(content: string): Reader {
  const start = content.trimStart();
  if (start === '') throw new FormatError('the file is empty');
  for (const [format, sign] of Object.entries(UNSUPPORTED)) {
    if (sign.test(start)) throw new FormatError(`this looks like ${format}; convert it to FASTA`, 1);
  }
  if (/^<[?!a-z]/i.test(start)) return readBalibaseXml;

  let likely: Reader | undefined;
  let hasHashLine = false;
  let hasClustalHeader = false;
  for (const { text } of linesOf(content)) {
    if (text.startsWith('>')) return PIR_HEADER.test(text) ? readPir : readFasta;
    if (STOCKHOLM_HEADER.test(text)) return readStockholm;
    if (text.startsWith('Name:') && /\sLen:\s*\d/.test(text)) return readMsf;
    if (text.startsWith('#')) hasHashLine = true;
    else if (PHYLIP_HEADER.test(text)) likely ??= readPhylip;
    else if (hasClustalHeader && NAMED_ROW.test(text)) likely ??= readClustal;
    else hasClustalHeader ||= CLUSTAL_HEADER.test(text);
  }
  if (likely) return likely;
  if (hasHashLine) return readBalibaseSequences;
  if (hasClustalHeader) return readClustal;
  const [first] = linesOf(content);
  throw new FormatError(
    "no '>' name line found, and this is not Clustal, MSF, Stockholm, PHYLIP, PIR or BAliBASE either",
    first.number,
  );
}
