// What a certificate says, and how its bytes are read. docs/certificates.md specifies both.
// Every number is held to a range as it is read, so that no later sum can lose a digit.

/** The check has failed, for the reason in the message. */
export class Refusal extends Error {}

export const MAGIC = 'exalign certificate ';
export const VERSION = 1;
/** A matrix has a row for each ASCII code. */
export const MATRIX_SYMBOLS = 128;
export const PRICE_PER_POINT = 2 ** 20;
export const MAX_POINTS = 2 ** 16;
const MAX_SEQUENCES = 2 ** 14;
export const MAX_SNAPSHOTS = 16;
const MAX_BRANCH_DEPTH = 1000;
/** Each level holds a copy of its pieces' penalties. Cuts that take off a fifth need about 40. */
const MAX_CUT_DEPTH = 64;
/** Of all lists together, which keeps what is read under 2 GiB. */
const MAX_ITEMS = 2 ** 24;

export interface Scoring {
  pointsPerScore: number;
  gaps: { open: number; extend: number; endOpen: number; endExtend: number };
  /** If not 0, an alignment is translated by this one of NCBI's tables first. */
  geneticCode: number;
  /** Whether each letter of the family is a symbol of its own. Otherwise a symbol is an ASCII code. */
  isListed: boolean;
  /** For each symbol, a partner and the points of their match, in turn. Any other match earns nothing. */
  matches: Int32Array[];
}

/** A sequence, and a letter of it. Both count from 0. */
export type Letter = [number, number];

export interface Branch {
  /** The first child holds the alignments in which the first letter stands no later than the second. */
  letters: Letter[];
  children: Tree[];
}

/** If its first letter stands no later than its second, and that no later than its third, so does the first. */
export interface Triangle {
  letters: Letter[];
  price: number;
}

export interface Leaf {
  triangles: Iterable<Triangle> & { length: number };
  /** One for each branch above the leaf, from the root down. */
  branchPrices: number[];
}

export type Tree = Branch | Leaf;

/** A block of shifts for each pair, and each of its third sequences but the last. They are decoded where they are used. */
export type Snapshot = Uint8Array[];

export interface Shifts {
  scale: number;
  /** In the order in which they narrow the tables. */
  snapshots: Snapshot[];
}

export interface Cut {
  /** Where the overlap starts in each sequence. */
  starts: number[];
  /** The overlap's columns: which rows have a letter, and a penalty if the column is an anchor. */
  overlap: { filled: number[]; penalty: number }[];
  pieces: Claim[];
}

/** No alignment earns more than so many points, by the argument that comes with them. */
export type Claim = { points: number } & ({ tree: Tree } | Shifts | Cut);

export interface Certificate {
  scoring: Scoring;
  sequences: string[];
  claim: Claim;
}

export const damaged = (cause: string): Refusal => new Refusal(`the certificate is damaged: ${cause}`);
export const tooLarge = (what: string): Refusal => new Refusal(`too large to check: ${what}`);

export const range = (length: number): number[] => Array.from({ length }, (_, n) => n);
export const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

/** In the order (0, 1), (0, 2), ... (1, 2), ... */
export function* pairsOf(count: number): Generator<[number, number]> {
  for (let i = 0; i < count; i++) for (let j = i + 1; j < count; j++) yield [i, j];
}

export const blocksPerSnapshot = (count: number): number => (count * (count - 1) * (count - 3)) / 2;

/** Whole numbers, zigzag-coded in groups of seven bits. */
export class Reader {
  private at = 0;
  private items = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get left(): number {
    return this.bytes.length - this.at;
  }

  number(least: number, most: number): number {
    let code = 0;
    for (let weight = 1, byte = 128; byte >= 128; weight *= 128) {
      if (this.left === 0) throw damaged('it ends too soon');
      if (weight > 2 ** 42) throw damaged('a number is too long');
      byte = this.bytes[this.at++];
      code += (byte & 127) * weight;
    }
    const number = code & 1 ? -(code + 1) / 2 : code / 2;
    if (number < least || number > most) throw damaged(`${number} is not between ${least} and ${most}`);
    return number;
  }

  times<T>(count: number, item: () => T): T[] {
    if ((this.items += count) > MAX_ITEMS) throw tooLarge('its lists');
    return Array.from({ length: count }, item);
  }

  list<T>(least: number, most: number, item: () => T): T[] {
    return this.times(this.number(least, most), item);
  }

  block(): Uint8Array {
    const length = this.number(0, 2 ** 28);
    if (length > this.left) throw damaged('it ends too soon');
    return this.bytes.subarray(this.at, (this.at += length));
  }
}

function readTree(reader: Reader, lengths: readonly number[], depth: number): Tree {
  if (depth > MAX_BRANCH_DEPTH) throw tooLarge('its branches');
  const price = (): number => reader.number(0, 2 ** 48);
  const letter = (): Letter => {
    const sequence = reader.number(0, lengths.length - 1);
    return [sequence, reader.number(0, lengths[sequence] - 1)];
  };
  const letters = (count: number): Letter[] => {
    const chosen = reader.times(count, letter);
    if (new Set(chosen.map(([sequence]) => sequence)).size < count) throw damaged('a sequence meets itself');
    return chosen;
  };
  if (reader.number(0, 1) === 1)
    return { letters: letters(2), children: reader.times(2, () => readTree(reader, lengths, depth + 1)) };
  const triangles = reader.list(0, 2 ** 22, () => ({ letters: letters(3), price: price() }));
  return { triangles, branchPrices: reader.times(depth, price) };
}

function readShifts(reader: Reader, count: number): Shifts {
  if (count < 3 || count > 100) throw damaged('tables take 3 to 100 sequences');
  const scale = reader.number(1, 16);
  const snapshot = (): Snapshot => reader.times(blocksPerSnapshot(count), () => reader.block());
  return { scale, snapshots: reader.list(1, MAX_SNAPSHOTS, snapshot) };
}

function readCut(reader: Reader, lengths: readonly number[], depth: number): Cut {
  if (depth > MAX_CUT_DEPTH) throw tooLarge('its pieces');
  const starts = lengths.map((length) => reader.number(0, length - 1));
  const overlap = reader.list(1, 2 ** 20, () => ({
    penalty: reader.number(0, MAX_POINTS),
    filled: reader.times(lengths.length, () => reader.number(0, 1)),
  }));
  const ends = starts.map((start, i) => start + sum(overlap.map(({ filled }) => filled[i])));
  if (ends.some((end, i) => end > lengths[i])) throw damaged('an overlap runs past a sequence');
  if (overlap.some(({ penalty, filled }) => penalty > 0 && filled.includes(0)))
    throw damaged('an anchor has a gap');
  if (overlap[0].penalty === 0 || overlap.at(-1).penalty === 0)
    throw damaged('an overlap must start and end with an anchor');
  const sides = [ends, lengths.map((length, i) => length - starts[i])];
  return { starts, overlap, pieces: sides.map((side) => readClaim(reader, side, depth + 1)) };
}

function readClaim(reader: Reader, lengths: readonly number[], depth: number): Claim {
  const points = reader.number(-(2 ** 47), 2 ** 47);
  const kind = reader.number(0, 2);
  if (kind === 0) return { points, tree: readTree(reader, lengths, 0) };
  return { points, ...(kind === 1 ? readShifts(reader, lengths.length) : readCut(reader, lengths, depth)) };
}

/** Otherwise the score would depend on the order of the certificate's sequences, which its reader does not see. */
function isSymmetric(matches: readonly Int32Array[]): boolean {
  const matrix = matches.map(() => new Int32Array(matches.length));
  matches.forEach((entries, a) => {
    for (let at = 0; at < entries.length; at += 2) matrix[a][entries[at]] = entries[at + 1];
  });
  return matrix.every((row, a) => row.every((points, b) => points === matrix[b][a]));
}

function readScoring(reader: Reader, letters: number): Scoring {
  const pointsPerScore = reader.number(1, MAX_POINTS);
  const [open, extend, endOpen, endExtend] = reader.times(4, () => reader.number(0, MAX_POINTS));
  const geneticCode = reader.number(0, 255);
  const isListed = reader.number(0, 1) === 1;
  const symbols = isListed ? letters : MATRIX_SYMBOLS;
  if (symbols > 2 ** 22) throw tooLarge('its listed scores');
  const matches = reader.times(symbols, () => {
    const entries = new Int32Array(2 * reader.number(0, Math.min(symbols, reader.left)));
    for (let at = 0, partner = -1; at < entries.length; at += 2) {
      entries[at] = partner += reader.number(1, symbols - 1 - partner);
      entries[at + 1] = reader.number(-MAX_POINTS, MAX_POINTS);
    }
    return entries;
  });
  if (!isListed && !isSymmetric(matches)) throw damaged('its matrix is not symmetric');
  return { pointsPerScore, gaps: { open, extend, endOpen, endExtend }, geneticCode, isListed, matches };
}

/** Takes the file's bytes once they are unpacked. */
export function readCertificate(bytes: Uint8Array): Certificate {
  const text = new TextDecoder('utf-8', { ignoreBOM: true });
  const [line, version] = new RegExp(`^${MAGIC}(\\d+)\n`).exec(text.decode(bytes.subarray(0, 40))) ?? [];
  if (!line) throw new Refusal('this is not a certificate');
  if (Number(version) !== VERSION)
    throw new Refusal(`the certificate has format version ${version}, and this release reads ${VERSION}`);
  const reader = new Reader(bytes.subarray(line.length));
  const sequences = reader.list(1, MAX_SEQUENCES, () => text.decode(reader.block()));
  if (sequences.some((letters) => /[^A-Z*?!]|^$/.test(letters))) throw damaged('a sequence is not letters');
  const lengths = sequences.map(({ length }) => length);
  if (sum(lengths) * lengths.length > 2 ** 34) throw tooLarge('its sequences');
  const certificate = {
    sequences,
    scoring: readScoring(reader, sum(lengths)),
    claim: readClaim(reader, lengths, 0),
  };
  if (reader.left > 0) throw damaged('it goes on past its end');
  return certificate;
}
