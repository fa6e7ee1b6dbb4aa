// The bytes of a certificate, as docs/certificates.md specifies them.
import { gzip } from '#host';
import {
  type Certificate,
  type Claim,
  MAGIC,
  MATRIX_SYMBOLS,
  type Scoring,
  type Tree,
  VERSION,
} from '../../verify/certificate.js';
import { type Objective, POINTS_PER_SCORE } from '../scoring/objective.js';

class Writer {
  private bytes = new Uint8Array(1 << 16);
  private length = 0;

  get written(): Uint8Array<ArrayBuffer> {
    return this.bytes.subarray(0, this.length);
  }

  number(number: number): void {
    this.reserve(8);
    let code = number < 0 ? -2 * number - 1 : 2 * number;
    for (; code >= 128; code = Math.floor(code / 128)) this.bytes[this.length++] = 128 + (code % 128);
    this.bytes[this.length++] = code;
  }

  numbers(numbers: readonly number[]): void {
    for (const number of numbers) this.number(number);
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  block(bytes: Uint8Array): void {
    this.number(bytes.length);
    this.append(bytes);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.written);
    this.bytes = larger;
  }
}

function writeTree(writer: Writer, tree: Tree): void {
  if ('children' in tree) {
    writer.numbers([1, ...tree.letters.flat()]);
    for (const child of tree.children) writeTree(writer, child);
    return;
  }
  writer.numbers([0, tree.triangles.length]);
  for (const { letters, price } of tree.triangles) {
    for (const letter of letters) writer.numbers(letter);
    writer.number(price);
  }
  writer.numbers(tree.branchPrices);
}

function writeClaim(writer: Writer, claim: Claim): void {
  if ('tree' in claim) {
    writer.numbers([claim.points, 0]);
    writeTree(writer, claim.tree);
  } else if ('snapshots' in claim) {
    writer.numbers([claim.points, 1, claim.scale, claim.snapshots.length]);
    for (const shifts of claim.snapshots.flat()) writer.block(shifts);
  } else {
    writer.numbers([claim.points, 2, ...claim.starts, claim.overlap.length]);
    for (const { penalty, filled } of claim.overlap) writer.numbers([penalty, ...filled]);
    for (const piece of claim.pieces) writeClaim(writer, piece);
  }
}

export function writeCertificate({ sequences, scoring, claim }: Certificate): Promise<Uint8Array> {
  const [writer, text] = [new Writer(), new TextEncoder()];
  writer.append(text.encode(`${MAGIC}${VERSION}\n`));
  writer.number(sequences.length);
  for (const letters of sequences) writer.block(text.encode(letters));
  const { pointsPerScore, gaps, geneticCode, isListed, matches } = scoring;
  writer.numbers([
    pointsPerScore,
    gaps.open,
    gaps.extend,
    gaps.endOpen,
    gaps.endExtend,
    geneticCode,
    Number(isListed),
  ]);
  for (const entries of matches) {
    writer.number(entries.length / 2);
    for (let at = 0; at < entries.length; at += 2) {
      writer.number(entries[at] - (at > 0 ? entries[at - 2] : -1));
      writer.number(entries[at + 1]);
    }
  }
  writeClaim(writer, claim);
  return gzip(writer.written);
}

/** The matrix's entries for the letters that the sequences have. */
function matrixMatches(objective: Objective, sequences: readonly string[]): Int32Array[] {
  const places = new Map<number, [number, number]>();
  sequences.forEach((letters, i) => {
    for (let x = 0; x < letters.length; x++)
      if (!places.has(letters.charCodeAt(x))) places.set(letters.charCodeAt(x), [i, x]);
  });
  const partners = [...places].sort(([a], [b]) => a - b);
  return Array.from({ length: MATRIX_SYMBOLS }, (_, symbol) => {
    const place = places.get(symbol);
    return Int32Array.from(
      place ? partners.flatMap(([partner, other]) => [partner, objective.match(...place, ...other)]) : [],
    );
  });
}

/** Each letter's matches in the later sequences. */
function listedMatches(objective: Objective): Int32Array[] {
  const { starts, partners, weights } = objective.asSparse()!.matches;
  const entries = new Int32Array(partners.length);
  const matches: Int32Array[] = [];
  for (let letter = 0, end = 0; letter + 1 < starts.length; letter++) {
    const start = end;
    for (let entry = starts[letter]; entry < starts[letter + 1]; entry++) {
      if (partners[entry] < letter) continue;
      entries[end++] = partners[entry];
      entries[end++] = weights[entry];
    }
    matches.push(entries.subarray(start, end));
  }
  return matches;
}

export function scoringOf(objective: Objective, sequences: readonly string[], geneticCode = 0): Scoring {
  const { gaps, pointsPerScore = POINTS_PER_SCORE } = objective;
  const isListed = !objective.asMatrix();
  const matches = isListed ? listedMatches(objective) : matrixMatches(objective, sequences);
  return { pointsPerScore, gaps, geneticCode, isListed, matches };
}
