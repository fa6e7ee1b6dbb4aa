import { readBalibaseXml } from './balibase-xml.js';
import { CLUSTAL_HEADER, readClustal } from './clustal.js';
import type { Contents } from './entries.js';
import { readBalibaseSequences, readFasta } from './fasta.js';
import { readFastq } from './fastq.js';
import { EMBL, GENBANK, readFlatFile } from './flat-file.js';
import { FormatError, linesOf, type Text } from './lines.js';
import { readMsf } from './msf.js';
import { NEXUS_HEADER, readNexus } from './nexus.js';
import { PHYLIP_HEADER, readPhylip } from './phylip.js';
import { PIR_HEADER, readPir } from './pir.js';
import { readStockholm, STOCKHOLM_HEADER } from './stockholm.js';

type Reader = (text: Text) => Contents;

/** A title can read like Clustal's header, so it takes a row to confirm the format. */
const NAMED_ROW = /^\S+\s+\S/;

/** Chooses by content. A sure sign anywhere outranks the first lines, which may be a title or comments. */
export function readerFor(content: Text): Reader {
  const [first] = linesOf(content);
  if (!first) throw new FormatError('the file is empty');
  if (/^<(!DOCTYPE )?html/i.test(first.text)) throw new FormatError('this is a web page, not sequences', 1);
  if (/^<[?!a-z]/i.test(first.text)) return readBalibaseXml;

  let likely: Reader | undefined;
  let hasHashLine = false;
  let hasClustalHeader = false;
  let hasAtLine = false;
  for (const { text } of linesOf(content)) {
    if (text.startsWith('>')) return PIR_HEADER.test(text) ? readPir : readFasta;
    if (STOCKHOLM_HEADER.test(text)) return readStockholm;
    if (NEXUS_HEADER.test(text)) return readNexus;
    if (!likely) {
      if (GENBANK.start.test(text)) return (pieces) => readFlatFile(pieces, GENBANK);
      if (EMBL.start.test(text)) return (pieces) => readFlatFile(pieces, EMBL);
      if (hasAtLine && text.startsWith('+')) return readFastq;
      hasAtLine ||= text.startsWith('@');
    }
    if (text.startsWith('Name:') && /\sLen:\s*\d/.test(text)) return readMsf;
    if (text.startsWith('#')) hasHashLine = true;
    else if (PHYLIP_HEADER.test(text)) likely ??= readPhylip;
    else if (hasClustalHeader && NAMED_ROW.test(text)) likely ??= readClustal;
    else hasClustalHeader ||= CLUSTAL_HEADER.test(text);
  }
  if (likely) return likely;
  if (hasHashLine) return readBalibaseSequences;
  if (hasClustalHeader) return readClustal;
  if (hasAtLine) return readFastq;
  throw new FormatError(
    "no '>' name line found, and this is no other format of sequences either",
    first.number,
  );
}
