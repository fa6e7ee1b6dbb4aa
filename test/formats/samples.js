// The same two rows in every format and dialect that is read.
export const ROWS = [
  { name: 'one', letters: 'MKV-LAEWQRST' },
  { name: 'two', letters: 'MKVHLAEWQR--' },
];
export const MSF_HEADER =
  'PileUp\n\n MSF: 12 Type: P ..\n\n Name: one oo Len: 12\n Name: two oo Len: 12\n\n//\n\n';
export const xmlSequence = (name, data) =>
  `<sequence><seq-name>${name}</seq-name>\n<seq-data>${data}\n</seq-data></sequence>\n`;
export const xml = (body) => `<?xml version="1.0"?>\n<macsim><alignment>\n${body}</alignment></macsim>\n`;

export const FILES = {
  fasta: '>one\nMKV-LA\nEWQRST\n>two\nMKVHLAEWQR..\n',
  'fasta with numbers': '> one\n  1 MKV~LAEWQR 10\n 11 ST\n; note\n# note\n>two\n\tMKVHLAEWQR -- 12\n',
  'BAliBASE 1': '# one\nMKV-LAEWQRST\n# two\nMKVHLAEWQR--\n',
  clustal: 'CLUSTAL W\n\none  MKV-LA 5\ntwo  MKVHLA 6\n     *** **\n\none  EWQRST\ntwo  EWQR--\n',
  msf: `${MSF_HEADER}     1        10\none MKV.LAEWQR\ntwo MKVHLAEWQR\n\none ST\n`.replace(
    'two oo Len: 12',
    'two Len: 10',
  ),
  stockholm: '# STOCKHOLM 1.0\none MKV.LA\n#=GR one SS ..HH..\ntwo MKVHLA\n\none EWQRST\ntwo EWQR--\n//\n',
  'interleaved PHYLIP': ' 2 12\none       MKV-LA\ntwo       MKVHLA\n\nEWQRST\nEWQR--\n',
  'sequential PHYLIP': '2 12\none MKV-LA\nEWQRST\ntwo MKVHLA\nEWQR--\n',
  pir: '>P1;one\n\nMKV-LAEWQRST*\nC;Species: none\n>P1;two\n\nMKV(HL)AEWQR--\n*\n',
  nexus:
    '#NEXUS\nbegin data; dimensions ntax=2 nchar=12;\nformat datatype=protein interleave gap=-;\nmatrix\n' +
    'one MKV-LA\ntwo MKVHLA\n\none EWQRST\ntwo EWQR--\n;\nend;\n',
  'sequential NEXUS':
    "#nexus [it's [nested];\n]\nBEGIN TAXA; DIMENSIONS NTAX = 2; TAXLABELS one two; END;\nBEGIN CHARACTERS;\n" +
    "DIMENSIONS NCHAR=12;\nFORMAT GAP=_ MATCHCHAR=. INTERLEAVE=NO;\nMATRIX 'one'\nMKV_LA [6]\nEWQRST\ntwo ...H.. ....__;\nEND;\n",
  genbank:
    'LOCUS       one  12 aa\nACCESSION   .\nORIGIN\n  1 mkv-laewqr st\n//\n' +
    'LOCUS       x  12 aa\nVERSION     two\nFEATURES    \n  /note="a\n  origin of it"\nORIGIN\n  1 mkvhlaewqr --\n//\n',
  embl: 'ID   one; SV 1; 12 AA.\nXX\nSQ   Sequence\n  mkv-laewqr st  12\n//\nID   x; 12 AA.\nAC   two; y;\nSQ\n MKVHLAEWQR --\n//\n',
  fastq: '@one\nMKV-LAEWQRST\n+\n@>IIIIIIIIII\n@two\nMKVHLA\nEWQR--\n+two\n+IIIII\n>IIIII\n',
  'interleaved PAML': '  2  12  I\n\none\ntwo\n1\nMKV -LA\nMKV HLA\n7\nEWQ RST\nEWQ R--\n',
  'PAML with match dots':
    '2 12 GI\nG 2  6 6\none\ntwo\n1\nMKV -LA\n... H..\n7\nEWQ RST\n... .--\n// end of file\nnotes',
  'PHYLIP with a tree': '2 12 S\none\nMKV-LAEWQRST\ntwo\nMKVHLAEWQR--\n\n1\n(one,two);\n',
  'fasta with match dots': '>one\nMKV-LA\nEWQRST\n>two\n...H..\n....--\n',
  'fasta with a tree': '>one\nMKV-LAEWQRST\n>two\nMKVHLAEWQR--\n\n(one:0.1,\n two:0.2)\n',
  'clustal with match dots': 'CLUSTAL W\n\none  MKV-LAEWQRST\ntwo  ...H......--\n',
  mega:
    "#MEGA\n!Title It's a test;\n!Format\n DataType=Protein NSeqs=2\n Identical=. Indel=_;\n[a [nested]\ncomment]\n" +
    '!Domain=Data;\n#one MKV _LA [6]\n#two ... H..\n\n#one EWQ RST\n#two ... .__\n!Label ___ ___;\n',
  'MEGA 1': '#mega\nTITLE: a test\nof two proteins\n\n#one\nMKV-LA "helix"\nEWQRST\n#two\nMKVHLA\nEWQR--\n',
  maf: '##maf version=1\na score=0\ns one 0 11 + 11 MKV-LAEWQRST\ns two 5 10 - 99 MKVHLAEWQR--\ni two N 0 C 0\n',
  xml: xml(xmlSequence('one', 'MKV-LAEWQRST') + xmlSequence('two', 'MKVHLAEWQR--')),
};
