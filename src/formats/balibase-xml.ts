import { SaxesParser } from 'saxes';
import { append, checkCount, type Contents, type Entry } from './entries.js';
import { FormatError, linesOf, type Text } from './lines.js';

/** The MACSIM files of BAliBASE 3. Their column score "coreblock" is 1 in core columns. */
export function readBalibaseXml(xml: Text): Contents {
  const parser = new SaxesParser();
  const entries: Entry[] = [];
  let core: boolean[] | undefined;
  let text = '';
  let textLine = 1;
  let scoreName = '';
  let open: Entry | undefined;

  parser.on('error', ({ message }) => {
    throw new FormatError(`damaged XML: ${message.replace(/^\d+:\d+: /, '')}`, parser.line);
  });
  parser.on('text', (more) => (text += more));
  parser.on('cdata', (more) => (text += more));
  parser.on('opentag', ({ name }) => {
    [text, textLine] = ['', parser.line];
    if (name !== 'sequence') return;
    open = { name: '', letters: '', line: parser.line };
    checkCount(entries.push(open), parser.line);
  });
  parser.on('closetag', ({ name }) => {
    if (name === 'sequence') open = undefined;
    if (name === 'seq-name' && open) open.name = text.trim().replace(/\s+/g, '_');
    if (name === 'seq-data' && open) {
      for (const line of linesOf([text])) append(open, { ...line, number: textLine + line.number - 1 });
    }
    if (name === 'colsco-name') scoreName = text.trim();
    if (name === 'colsco-data' && scoreName === 'coreblock') {
      core = Array.from(text.matchAll(/\S+/g), ([value]) => Number(value) === 1);
    }
  });
  xml.forEach((piece, i) => parser.write(i === 0 ? piece.trimStart() : piece));
  parser.close();
  if (entries.length === 0) throw new FormatError('this XML file is not a BAliBASE alignment');
  return { entries, core, omitsEndGaps: true, dots: 'gap' };
}
