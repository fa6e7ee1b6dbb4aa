/** An element of an array of unmanaged objects. */
export function at<T>(array: usize, index: usize): T {
  return changetype<T>(array + index * offsetof<T>());
}

export function intAt(array: usize, index: usize): usize {
  return load<i32>(array + (index << 2));
}
