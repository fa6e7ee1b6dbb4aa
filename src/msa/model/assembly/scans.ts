// A gap along a row: each cell's sum is `going` times what is `entering` plus the sum one step away.
// Four cells are worked out at once, by doubling the reach (Kogge and Stone 1973).
import { afterOne, afterThree, afterTwo, beforeOne, beforeThree, beforeTwo, plus, times } from './lanes';

export function carryOn(left: v128, entering: v128, going: v128): v128 {
  const zero = f32x4.splat(0);
  let sums = times(going, plus(entering, beforeOne(left, zero)));
  sums = plus(sums, times(going, beforeOne(zero, sums)));
  return plus(sums, times(times(going, beforeOne(zero, going)), beforeTwo(zero, sums)));
}

export function carryBack(right: v128, entering: v128, going: v128): v128 {
  const zero = f32x4.splat(0);
  let sums = times(going, plus(entering, afterOne(zero, right)));
  sums = plus(sums, times(going, afterOne(sums, zero)));
  return plus(sums, times(times(going, afterOne(going, zero)), afterTwo(sums, zero)));
}

export function carryOnByCodons(left: v128, entering: v128, going: v128): v128 {
  const zero = f32x4.splat(0);
  const sums = times(going, plus(entering, beforeThree(left, zero)));
  return plus(sums, times(going, beforeThree(zero, sums)));
}

export function carryBackByCodons(right: v128, entering: v128, going: v128): v128 {
  const zero = f32x4.splat(0);
  const sums = times(going, plus(entering, afterThree(zero, right)));
  return plus(sums, times(going, afterThree(sums, zero)));
}
