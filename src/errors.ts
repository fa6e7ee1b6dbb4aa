/** The input or an option is at fault. The message is one line that names the cause. */
export class InputError extends Error {
  override name = 'InputError';
}
