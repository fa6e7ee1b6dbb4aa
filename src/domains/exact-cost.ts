const STEPS_PER_UNIT = 2 ** 40;

/**
 * Rounds a real cost up to a multiple of 2^-40. Sums below 8192 are then exact, so two orders of the same
 * moves cost the same and neither reopens the other. Rounding up keeps the triangle inequality.
 */
export const exactCost = (cost: number): number => Math.ceil(cost * STEPS_PER_UNIT) / STEPS_PER_UNIT;
