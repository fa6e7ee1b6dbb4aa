const MAX_LOG: f32 = 20;

function hornerStep(sum: v128, variable: v128, coefficient: f32): v128 {
  return f32x4.add(f32x4.mul(sum, variable), f32x4.splat(coefficient));
}

/** A whole power of two times a short series for the rest; the relative error is under 0.0001. */
export function exp(logs: v128): v128 {
  const clamped = f32x4.pmax(f32x4.pmin(logs, f32x4.splat(MAX_LOG)), f32x4.splat(-MAX_LOG));
  const twos = f32x4.nearest(f32x4.mul(clamped, f32x4.splat(Mathf.LOG2E)));
  const rest = f32x4.sub(clamped, f32x4.mul(twos, f32x4.splat(Mathf.LN2)));
  const cubic = hornerStep(hornerStep(f32x4.splat(1.0 / 24), rest, 1.0 / 6), rest, 0.5);
  const series = hornerStep(hornerStep(cubic, rest, 1), rest, 1);
  // Adding 1.5 * 2^23 leaves a whole number in the low bits, which is quicker than converting it.
  return i32x4.add(series, i32x4.shl(f32x4.add(twos, f32x4.splat(12582912)), 23));
}
