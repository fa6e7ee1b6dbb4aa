// The build bundles the parser into this module, which keeps its package's HTTP client out of installs.
import parser from 'biojs-io-fasta/lib/fasta.js';

export function parseCleanFasta(lines: string[]): { name: string; seq: string }[] {
  return parser.parse(lines);
}
