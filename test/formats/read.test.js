import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { formatAlignment, InputError, parseAlignment, parseSequences, readSequences } from '#exalign/index';
import { scratch } from '../helpers/cli.js';
import { FILES, MSF_HEADER, ROWS, xml, xmlSequence } from './samples.js';

const nexus = (sizes, rows, format = '') =>
  `#NEXUS\nbegin data; dimensions ${sizes}; format datatype=dna ${format}; matrix\n${rows}\n;end;`;

function withWarnings(parse, content, options) {
  const warnings = [];
  const rows = parse(content, { ...options, onWarning: (message) => warnings.push(message) });
  return [rows.map(({ letters }) => letters), warnings];
}

const utf16 = (text) => Buffer.from(text, 'utf16le');
const SAVED_AS = {
  plain: (text) => text,
  'no final newline': (text) => text.trimEnd(),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': (text) => utf16(`\ufeff${text}`),
  'UTF-16BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 without a mark': utf16,
  gzip: (text) => gzipSync(text),
  'blank lines and trailing spaces': (text) => `\n \n${text.replaceAll('\n', ' \t\n')}\n\n`,
  'Ctrl-Z': (text) => `${text}\x1a`,
};

describe.each(Object.entries(FILES))('%s', (format, text) => {
  test.each(Object.entries(SAVED_AS))('is read with %s', (_, save) => {
    expect(parseAlignment(save(text))).toEqual(ROWS);
  });

  if (format !== 'xml') {
    test.each(['My favourite proteins, 2024', 'A multiple sequence alignment test'])(
      'may be titled %s',
      (title) => {
        expect(parseAlignment(`${title}\n\n${text}`)).toEqual(ROWS);
      },
    );
  }
});

test('letters, names and descriptions come back as given, without gaps', () => {
  expect(parseSequences('>sp|P1|A/1-9 β chain; >50%\nmkU-OJxB*\n>gi|1|ref|NP_1.1|\nW\n')).toEqual([
    { name: 'sp|P1|A/1-9', description: 'β chain; >50%', letters: 'mkUOJxB*' },
    { name: 'gi|1|ref|NP_1.1|', letters: 'W' },
  ]);
});

test('headers that are not UTF-8 are read as Windows Latin-1, with a warning', () => {
  const onWarning = vi.fn();
  const [{ name, description }] = parseSequences(Buffer.from('>caf\xe9 5\x92 end\nMKV\n', 'latin1'), {
    onWarning,
  });
  expect([name, description]).toEqual(['café', '5’ end']);
  expect(onWarning).toHaveBeenCalledWith(expect.stringContaining('Latin-1'));
});

test('a file joined from UTF-8 and Latin-1 keeps both', () => {
  const joined = Buffer.concat([Buffer.from('>βé\nMKV\n'), Buffer.from('>caf\xe9\nMKV\n', 'latin1')]);
  expect(parseSequences(joined).map(({ name }) => name)).toEqual(['βé', 'café']);
});

test('XML is read in the encoding that it declares', () => {
  const text = xml(xmlSequence('\xc4\xee\xec', 'MKV')).replace('?>', ' encoding="windows-1251"?>');
  expect(parseSequences(Buffer.from(text, 'latin1'))[0].name).toBe('Дом');
});

test('records may share a name, and keep unknown letters and frameshifts', () => {
  expect(parseSequences('>Homo sapiens\nAC?T\n>Homo erectus\nAC!!T\n')).toEqual([
    { name: 'Homo', description: 'sapiens', letters: 'AC?T' },
    { name: 'Homo', description: 'erectus', letters: 'AC!!T' },
  ]);
});

test("A3M gets its insertions' gaps back, and loses its annotation and NULs", () => {
  const onWarning = vi.fn();
  const text = '#A3M#\n>ss_pred\nCCHH\n>ss_conf\n9871\n>a\nMKVL\n\0>b\nggM-aaVL\n>c\n-KcVLw\n\0';
  const rows = parseAlignment(text, { onWarning }).map(({ letters }) => letters);
  expect(rows).toEqual(['--MK--VL-', 'ggM-aaVL-', '---Kc-VLw']);
  expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/left out: ss_pred, ss_conf$/)]]);
});

test('a choice of bases in NEXUS becomes its IUPAC code', () => {
  const text = '#NEXUS\nbegin data; dimensions nchar=3; format datatype=dna; matrix a {AG}(C,T){CGT}; end;';
  expect(parseSequences(text)[0].letters).toBe('RYB');
});

test.each(['plain', 'CRLF', 'CR', 'UTF-16BE'])('a file of many pieces is read whole with %s', (kind) => {
  const rows = Array.from({ length: 4000 }, (_, i) => ({
    name: `β${i}`,
    letters: 'MKV'.repeat(100 + (i % 7)),
  }));
  const text = formatAlignment(rows);
  const saved = (content) => Buffer.from(SAVED_AS[kind](content));
  expect(formatAlignment(parseSequences(saved(text))) === text).toBe(true);
  expect(() => parseSequences(saved(`${text}%`))).toThrow(`line ${text.split('\n').length}: stray`);
});

test.each([
  [
    'copies of the first row',
    '>a\nAC-GT\n>b\n..T.A\n>c\n.....\n',
    ['AC-GT', 'ACTGA', 'AC-GT'],
    [/first row's letter/],
  ],
  [
    'gaps, where letters of the first row are spelt out',
    '>a\nACGTAC\n>b\n....AC\n',
    ['ACGTAC', '----AC'],
    [],
  ],
  ['gaps, where the first row has some', '>a\nAC..\n>b\n..GT\n', ['AC--', '--GT'], []],
  ['gaps, below the insertions of A2M', '>a\nMKvlA\n>b\nWR..S\n', ['MKvlA', 'WR--S'], []],
])('dots are %s', (_, text, rows, warnings) => {
  expect(withWarnings(parseAlignment, text)).toEqual([
    rows,
    warnings.map((each) => expect.stringMatching(each)),
  ]);
});

test.each(['>a\nMKVL.\n>b\nMK.VLA.\n', '>a\nMKVL.\n>b\nMKIL.\n', '>a\nMKVLAEWQRSTHYF\n>b\nKVLAEWQRSTHY.\n'])(
  'dots that may be stops are reported: %j',
  (text) => {
    expect(withWarnings(parseSequences, text)[1]).toEqual([
      expect.stringMatching(/if it is a stop, write '\*'/),
    ]);
  },
);

test('the stand-in commands can have any symbol, and each header as it stands', () => {
  const options = { lenient: true, anySymbol: true, keepsHeaders: true };
  expect(parseSequences('>a\t b \nM1 K.$\n>\n(K_)\n', options)).toEqual([
    { name: 'a', description: 'b', header: 'a\t b ', letters: 'M1K.$' },
    { name: '', header: '', letters: '(K_)' },
  ]);
});

test('A3M may repeat a header, and what is read of it can be written and read again', () => {
  const text = '>q\nMKVLAAG\n>hit\nMKVLa---\n>hit\n----AAG\n>hit\n--VLA--\n';
  const rows = parseAlignment(text);
  expect(rows.map(({ name, description }) => [name, description]).slice(1)).toEqual([
    ['hit', undefined],
    ['hit', '(2)'],
    ['hit', '(3)'],
  ]);
  expect(parseAlignment(formatAlignment(rows))).toEqual(rows);
  expect(withWarnings(parseSequences, text)[1]).toEqual([
    expect.stringMatching(/repeats headers such as "hit"/),
  ]);
});

test('NEXUS names may be in double quotes, and any symbol may stand for what is missing', () => {
  expect(parseAlignment(nexus('ntax=2 nchar=4', '"a; [x]" ACGT\n"b\'s" AC0T', 'missing=0'))).toEqual([
    { name: 'a;_[x]', letters: 'ACGT' },
    { name: "b's", letters: 'AC?T' },
  ]);
});

test('an EMBL record is named with its version, wherever that stands', () => {
  const record = (head) => `${head}\nSQ   Sequence 4 BP;\n     acgt 4\n//\n`;
  const heads = [
    'ID   AAA00001; SV 3; linear; 4 BP.',
    'ID   HSGENE standard; DNA; 4 BP.\nAC   U00001;\nSV   U00001.2',
  ];
  expect(parseSequences(heads.map(record).join('')).map(({ name }) => name)).toEqual([
    'AAA00001.3',
    'U00001.2',
  ]);
});

test.each([
  ['2 4\nHomo sapiens\nACGT\nPan troglodytes  ACGA\n', ['Homo_sapiens', 'Pan_troglodytes']],
  ['2 4 I\n1\n2\n1\nAC\nAC\n3\nGT\nGA\n', ['1', '2']],
  ['#mega\n#Homo_{primates}\nACGT\n#Mus\nACGA\n', ['Homo', 'Mus']],
  ['a\ns hg.1 0 4 + 9 ACGT\ns hg.1 5 4 - 9 ACGA\n', ['hg.1', 'hg.1']],
])('the names of %j are told from their rows', (text, names) => {
  expect(parseAlignment(text).map(({ name, letters }) => [name, letters])).toEqual([
    [names[0], 'ACGT'],
    [names[1], 'ACGA'],
  ]);
});

test('soft-masked lines are residues', () => {
  expect(parseSequences('>a\nACGT\nacgt\nACGT\nAC\n')[0].letters).toBe('ACGTacgtACGTAC');
});

test('strict PHYLIP names may hold spaces and touch their residues', () => {
  expect(
    parseSequences('3 4\nSeq 1     ACGT\nSalmo gairACGA\nlongname_2ACGC\n').map(({ name }) => name),
  ).toEqual(['Seq_1', 'Salmo_gair', 'longname_2']);
});

test('a Clustal row may be named like a comment or a program', () => {
  const rows = parseSequences('CLUSTAL\n\nmuscle_actin MKV\n#2 MKW\n# a comment\n');
  expect(rows.map(({ name }) => name)).toEqual(['muscle_actin', '#2']);
});

test.each(['stockholm', 'clustal', 'interleaved PHYLIP', 'interleaved PAML', 'mega'])(
  'a second %s alignment is reported',
  (format) => {
    const warnings = [];
    const rows = parseAlignment(FILES[format].repeat(2), { onWarning: (message) => warnings.push(message) });
    expect(rows).toEqual(ROWS);
    expect(warnings).toEqual(['input holds several alignments; only the first is read']);
  },
);

test('the core columns of BAliBASE XML become upper case on request', () => {
  const scores = (name, data) =>
    `<column-score><colsco-name>${name}</colsco-name><colsco-data>${data}</colsco-data></column-score>`;
  const text = xml(xmlSequence('a', 'mk-v') + scores('coreblock', '-1 1 1 0') + scores('normd', '1 0 0 1'));
  expect(parseAlignment(text)[0].letters).toBe('mk-v');
  expect(parseAlignment(text, { markCore: true })[0].letters).toBe('mK-v');
});

test.each([
  ['', /^in: the file is empty/],
  [' \n\n', /^in: the file is empty/],
  ['>a\nMKV\n>b\n>c\nMKV\n', /^in, line 3: .*"b" is empty/],
  ['>a\n---\n', /line 1: .*empty/],
  ['>a\nMKV\n\n>a\nMKV\n', /line 4: duplicate name "a", first used on line 1/],
  ['>a\nMKV\n>\nMKV\n', /line 3: .*no name/],
  ['>a\x1b[0m\nMKV\n', /line 1: stray character U\+001B/],
  ['>a\r\nMKV\r\nMK%V\r\n', /line 3: stray character '%'/],
  [`>a\n${'A'.repeat(90)}K%V${'A'.repeat(90)}\n`, /stray character '%' in "\.{3}A{26}K%VA{25}\.{3}"/],
  [`>a\n 61 ${'A'.repeat(55)}K%V\n`, /stray character '%' in "\.{3}A{54}K%V"/],
  ['>a\nMK\u200bV\n', /line 2: stray character U\+200B/],
  ['>a\nMKV>b\nMKV\n', /line 2: .*line break missing/],
  ['>a\nMKVLAEW\nseq2\nMKVLAEW\n', /line 3: .*lost its '>'/],
  ['>a\nMKVLAEW\nMus musculus\nMKVLAEW\n', /line 3: .*lost its '>'/],
  ['human\nMKVLAEWQRSTMKVLAEW\n>b\nMKV\n', /line 2: .*'>' line missing/],
  ['human\nMKVLAEW\n>b\nMKV\n', /line 2: .*'>' line missing/],
  ['MKVLAEW\n', /line 1: no '>'/],
  ['CLUSTAL\n\na MKV\na MKV\n', /line 4: duplicate/],
  ['CLUSTAL\n\na MKV\n  MKV\n', /line 4: .*no name/],
  ['CLUSTAL\n\na MKV\nb MKV\n\na LA\n', /line 4: .*cut short/],
  [`${MSF_HEADER}one MKVHLAEWQR\ntwo MKVHLAEWQR\n`, /line 5: .*cut short/],
  [`${MSF_HEADER}one MKVHLAEWQRST\n`, /line 6: .*"two" is empty/],
  [`${MSF_HEADER}three MKV\n`, /line 10: .*"three" is missing/],
  [MSF_HEADER.replace('two', 'one'), /line 6: duplicate/],
  ['# STOCKHOLM 1.0\na MKV\n', /line 2: .*cut short/],
  ['2 4\na ACGT\n', /line 2: 1 of the stated 2 rows/],
  ['2 4\na ACGT\nb ACG\n', /line 3: "b" has 3 of the stated 4/],
  ['2 4\na ACGT\nb AC@T\n', /line 3: stray character '@'/],
  ['2 4\na ACGT\nb AC..\n', /line 3: '\.' may be a gap or a copy/],
  ['>P1;a\nMKV*\n>P1;b\n\nMKV*\n', /line 1: .*description line/],
  ['>P1;a\n\nMKV*\nP1;b\n\nMKV*\n', /line 4: .*'>' missing/],
  [FILES.xml.slice(0, -30), /line \d+: damaged XML/],
  [xml(xmlSequence('a', 'MK\nV%')), /line 5: stray character '%'/],
  ['LOCUS       X1  9 bp\nCONTIG      join(A:1..9)\n//\n', /line 1: .*"X1" holds no sequence/],
  ['LOCUS       X1  9 bp\nORIGIN\n1 acgt\n', /line 1: .*"X1" is cut short/],
  ['@read\nACGT\n+\n>II\n', /line 1: .*4 letters but 3 qualities/],
  ['@read\nACGT\n+\nIIII\nACGT\n', /line 5: .*starts with '@'/],
  ['#NEXUS\nbegin trees;\ntree t = (a,b);\nend;\n', /no DATA or CHARACTERS matrix/],
  [FILES.nexus.replace('ST\n', '\n'), /"one" has 10 columns, but NCHAR is 12/],
  [FILES.nexus.replace('ntax=2', 'ntax=3'), /2 rows, but NTAX is 3/],
  [nexus('ntax=2 nchar=40', 's1 ACGT\ns2 ACGT'), /line 3: "s1" has 4 columns, but NCHAR is 40/],
  [nexus('nchar=40', 's1 AC\nGT\ns2 AC\nGT'), /line 3: "s1" has 4 columns, but NCHAR is 40/],
  [nexus('ntax=2 nchar=3', 's1 AC\nGT\ns2 AC\nGT'), /line 4: "s1" has 4 columns, but NCHAR is 3/],
  [nexus('ntax=2 nchar=4', 'a 0110\nb 0101'), /stray digit/],
  [`${FILES.maf}\na score=1\ns one 11 1 + 12 M\n`, /line 7: this MAF file has several blocks/],
  [FILES.maf.replace('RST', 'R--'), /line 3: .*9 of the stated 11 letters/],
  [FILES.mega.replace('Protein', 'Distance'), /MEGA file holds distances/],
  [FILES.mega.replace('NSeqs=2', 'NSeqs=3'), /2 rows, but NSeqs is 3/],
  [FILES.mega.replace('comment]', ''), /comment never ends/],
  ['#mega\n#Homo sapiens\nACGT\n#Pan\nACGT\n', /line 4: .*has a space/],
  ['#mega\n#a\nAC.T\n#b\nACGT\n', /line 2: .*first row/],
  ['>a\nMKV\n(a,b);\nMKV\n', /line 3: .*neither residues nor a tree/],
  ['>a\nMKV\n(MKV)\n', /line 3: .*neither residues nor a tree/],
  ['>a\nMKV\n>a\nMKV\n>b\nMKV\n', /line 3: duplicate/],
  [FILES.nexus.replace('interleave', 'transpose'), /TRANSPOSE/],
  [FILES.nexus.replace(';\nend;', ''), /cut short/],
  [Buffer.from('BZh1'), /bzip2/],
  [Buffer.from('PK\x03\x04'), /zip archive/],
  [Buffer.from([1, 2, 0, 0, 3]), /binary/],
  [gzipSync(FILES.fasta).subarray(0, 20), /gzip file is damaged/],
])('%j is refused', (content, message) => {
  expect(() => parseSequences(content, { source: 'in' })).toThrow(message);
  expect(() => parseSequences(content)).toThrow(InputError);
});

test('rows of unequal length are no alignment', () => {
  expect(() => parseAlignment('>a\nMKV\n>b\nMK\n')).toThrow(/line 3: .*not an alignment/);
});

describe('limits', () => {
  test('a sequence at the limit is read', () => {
    expect(parseSequences(`>a\n${'M'.repeat(1e6)}`)[0].letters).toHaveLength(1e6);
  });

  test.each(['fasta', 'phylip', 'nexus', 'stockholm'])(
    '%s of over a million columns is read back',
    (format) => {
      const [letters, gaps] = ['ACGT'.repeat(150_000), '-'.repeat(600_000)];
      const rows = [
        { name: 'a', letters: letters + gaps },
        { name: 'b', letters: gaps + letters },
      ];
      const read = parseAlignment(formatAlignment(rows, { format }));
      expect(read.map((row, i) => row.letters === rows[i].letters)).toEqual([true, true]);
    },
  );

  test.each([
    ['count', () => '>s\nM\n'.repeat(1e6 + 1), /line 2000001: .*limit of 1000000/],
    ['length', () => `>a\n${'M'.repeat(1e6 + 1)}`, /"a" is longer than the limit/],
    ['stated count', () => '999999999 5\n', /limit of 1000000/],
  ])('input past the %s is refused', (_, make, message) => {
    expect(() => parseSequences(make())).toThrow(message);
  });

  test('a file past the size is refused unread', async () => {
    const path = join(scratch({ large: '' }), 'large');
    truncateSync(path, 3 * 2 ** 30);
    await expect(readSequences(path)).rejects.toThrow(/large: .*limit of 1024 MiB, at 3072 MiB/);
  });
});
