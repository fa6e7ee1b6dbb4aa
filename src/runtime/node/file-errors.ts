import { getSystemErrorMap } from 'node:util';

/** The system's own words for a failed file operation, such as "permission denied". */
export function causeOf(error: unknown): string {
  const { errno = 0, code, message } = error as NodeJS.ErrnoException;
  if (code === 'EISDIR') return 'it is a folder';
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}
