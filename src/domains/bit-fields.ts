/** A row of small numbers packed into a state's words, with no bit wasted. */
export class BitFields {
  readonly words: number;
  private readonly mask: number;

  constructor(
    readonly count: number,
    private readonly bits: number,
  ) {
    this.words = Math.ceil((count * bits) / 32);
    this.mask = (1 << bits) - 1;
  }

  get(state: Uint32Array, field: number): number {
    const word = (field * this.bits) >> 5;
    const shift = (field * this.bits) & 31;
    const spill = shift + this.bits > 32 ? state[word + 1] << (32 - shift) : 0;
    return ((state[word] >>> shift) | spill) & this.mask;
  }

  /** Flips the field's bits that are set in `difference`. Doing it twice restores the state. */
  toggle(state: Uint32Array, field: number, difference: number): void {
    const word = (field * this.bits) >> 5;
    const shift = (field * this.bits) & 31;
    state[word] ^= difference << shift;
    if (shift + this.bits > 32) state[word + 1] ^= difference >>> (32 - shift);
  }

  set(state: Uint32Array, field: number, value: number): void {
    this.toggle(state, field, this.get(state, field) ^ value);
  }

  pack(values: readonly number[], state: Uint32Array): void {
    values.forEach((value, field) => this.set(state, field, value));
  }

  unpack(state: Uint32Array): number[] {
    return Array.from({ length: this.count }, (_, field) => this.get(state, field));
  }
}

/** The bits that hold every number below `limit`. */
export const bitsBelow = (limit: number): number => 32 - Math.clz32(Math.max(limit - 1, 1));
