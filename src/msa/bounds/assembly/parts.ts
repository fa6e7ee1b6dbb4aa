/** A long kernel is called in parts, so that a run can stop between them. This is the first of `count` steps in one. */
export function startOfPart(count: i32, part: i32, parts: i32): i32 {
  return <i32>((<i64>count * part) / parts);
}
