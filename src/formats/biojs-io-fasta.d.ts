declare module 'biojs-io-fasta/lib/fasta.js' {
  const parser: { parse(lines: string[]): { name: string; seq: string }[] };
  export default parser;
}
