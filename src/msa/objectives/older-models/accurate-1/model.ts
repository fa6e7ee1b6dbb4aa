import { assetText } from '../../../../runtime/assets.js';
import type { SequenceType } from '../../../../sequence.js';

/** Per letter: `start`, `extend`, `open` and `stay`, each for short and for long gaps. */
export const GAP_WEIGHTS = 8;
/** Where the weights of the site after a letter, `open` and `stay`, begin among them. */
export const SITE_WEIGHTS = 4;

/** `features`, `units` and `traits` are multiples of 8. */
export interface ModelShape {
  /** Each entry's letters share a code. The code after them stands for any other letter. */
  alphabet: string[];
  /** The share of identical matches up to which the trained scores hold. Closer pairs get sharper ones. */
  usualIdentity: number;
  /** How many letters to either side the network sees. */
  reach: number;
  /** The numbers that stand for one letter in its neighbours' windows. */
  features: number;
  units: number;
  traits: number;
}

/** Tables are flat, with the last index running fastest. */
export interface ModelWeights {
  /** Log odds, by code and code. */
  substitution: Float32Array;
  /** By input and feature. */
  embedding: Float32Array;
  /** By place in the window, feature and unit. */
  filters: Float32Array;
  /** By unit and output. The outputs are the gap weights' logits, then the traits. */
  outputs: Float32Array;
  /** By input and output. */
  shortcut: Float32Array;
  /** The logits of the site weights before the first letter and after the last. */
  ends: Float32Array;
}

/** A conditional random field over the alignments of two sequences; scripts/tune/model.ts trains it. */
export interface Model {
  shape: ModelShape;
  weights: ModelWeights;
}

export const codeCount = (shape: ModelShape): number => shape.alphabet.length + 1;

/** A letter's inputs to the network are a flag for each code, and last a constant. */
export const inputCount = (shape: ModelShape): number => codeCount(shape) + 1;

export function encode({ alphabet }: ModelShape, letters: string): Uint8Array {
  return Uint8Array.from(letters, (letter) => {
    const code = alphabet.findIndex((alike) => alike.includes(letter.toUpperCase()));
    return code < 0 ? alphabet.length : code;
  });
}

function parseModel(json: string): Model {
  return JSON.parse(json, (_, value: unknown) =>
    Array.isArray(value) && typeof value[0] !== 'string' ? Float32Array.from(value) : value,
  ) as Model;
}

export function loadModel(type: SequenceType): Model {
  return parseModel(assetText(`models/${type}-1.json`));
}
