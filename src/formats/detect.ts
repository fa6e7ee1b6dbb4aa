import { readBalibaseXml } from './balibase-xml.js';
import { CLUSTAL_HEADER, readClustal } from './clustal.js';
import type { Contents } from './entries.js';
import { readBalibaseSequences, readFasta } from './fasta.js';
import { readFastq } from './fastq.js';
import { EMBL, GENBANK, readFlatFile } from './flat-file.js';
import { FormatError, linesOf, type Text } from './lines.js';
import { isMafLine, readMaf } from './maf.js';
import { MEGA_HEADER, readMega } from './mega.js';
import { readMsf } from './msf.js';
import { NEXUS_HEADER, readNexus } from './nexus.js';
import { PHYLIP_HEADER, readPhylip } from './phylip.js';
import { PIR_HEADER, readPir } from './pir.js';
import type { Rules } from './reading.js';
import { readStockholm, STOCKHOLM_HEADER } from './stockholm.js';

export interface Format {
  read: (text: Text, rules: Rules) => Contents;
  /** Where records stand alone, this finds a line on which one surely starts. */
  recordStart?: RegExp;
}

const FORMATS = {
  fasta: { read: readFasta, recordStart: />(?<![^\n]>)/ },
  pir: { read: readPir, recordStart: />(?<=\*\n\n?>)/ },
  // Qualities may start with '@' or '+' too, but none follow a record's last.
  fastq: { read: readFastq, recordStart: /@(?<=\n@)(.*)\n[A-Za-z]+\n\+\1?\n[^@]/ },
  genbank: { read: (text) => readFlatFile(text, GENBANK), recordStart: /LOCUS(?<=\n\/\/\n\n?LOCUS)\s/ },
  embl: { read: (text) => readFlatFile(text, EMBL), recordStart: /ID(?<=\n\/\/\n\n?ID)\s/ },
} satisfies Record<string, Format>;

/** A title can read like Clustal's header, so it takes a row to confirm the format. */
const NAMED_ROW = /^\S+\s+\S/;

/**
 * Chooses by content. A sure sign anywhere outranks the first lines, which may be a title or comments. Only a
 * sure sign gives a `recordStart`, so the start of a file is enough to tell that.
 */
export function formatOf(content: Text): Format {
  const [first] = linesOf(content);
  if (!first) throw new FormatError('the file is empty');
  if (/^<(!DOCTYPE )?html/i.test(first.text)) throw new FormatError('this is a web page, not sequences', 1);
  if (/^<[?!a-z]/i.test(first.text)) return { read: readBalibaseXml };

  let likely: Format['read'] | undefined;
  let hasHashLine = false;
  let hasClustalHeader = false;
  let hasAtLine = false;
  for (const { text } of linesOf(content)) {
    if (text.startsWith('>')) return PIR_HEADER.test(text) ? FORMATS.pir : FORMATS.fasta;
    if (STOCKHOLM_HEADER.test(text)) return { read: readStockholm };
    if (NEXUS_HEADER.test(text)) return { read: readNexus };
    if (!likely) {
      if (MEGA_HEADER.test(text)) return { read: readMega };
      if (isMafLine(text)) return { read: readMaf };
      if (GENBANK.start.test(text)) return FORMATS.genbank;
      if (EMBL.start.test(text)) return FORMATS.embl;
      if (hasAtLine && text.startsWith('+')) return FORMATS.fastq;
      hasAtLine ||= text.startsWith('@');
    }
    if (text.startsWith('Name:') && /\sLen:\s*\d/.test(text)) return { read: readMsf };
    if (text.startsWith('#')) hasHashLine = true;
    else if (PHYLIP_HEADER.test(text)) likely ??= readPhylip;
    else if (hasClustalHeader && NAMED_ROW.test(text)) likely ??= readClustal;
    else hasClustalHeader ||= CLUSTAL_HEADER.test(text);
  }
  if (likely) return { read: likely };
  if (hasHashLine) return { read: readBalibaseSequences };
  if (hasClustalHeader) return { read: readClustal };
  if (hasAtLine) return { read: readFastq };
  throw new FormatError(
    'no \'>\' name line found, and this is no other format of sequences either; put a line such as ">first" above each sequence',
    first.number,
  );
}
