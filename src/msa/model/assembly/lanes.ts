// Four numbers of 32 bits, which stand for neighbouring cells of a row.

export function plus(first: v128, second: v128): v128 {
  return f32x4.add(first, second);
}

export function times(first: v128, second: v128): v128 {
  return f32x4.mul(first, second);
}

export function sumOfLanes(lanes: v128): f32 {
  const halves = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

// For each lane of `own`, the cell so many places before or after it.

export function beforeOne(left: v128, own: v128): v128 {
  return v128.shuffle<f32>(left, own, 3, 4, 5, 6);
}

export function beforeTwo(left: v128, own: v128): v128 {
  return v128.shuffle<f32>(left, own, 2, 3, 4, 5);
}

export function beforeThree(left: v128, own: v128): v128 {
  return v128.shuffle<f32>(left, own, 1, 2, 3, 4);
}

export function afterOne(own: v128, right: v128): v128 {
  return beforeThree(own, right);
}

export function afterTwo(own: v128, right: v128): v128 {
  return beforeTwo(own, right);
}

export function afterThree(own: v128, right: v128): v128 {
  return beforeOne(own, right);
}
