import * as os from 'node:os';
import { isAbsolute, join } from 'node:path';

/** Where exalign keeps, for this user, what it could make again. */
export function cacheFolder(): string {
  const { XDG_CACHE_HOME = '' } = process.env;
  return join(isAbsolute(XDG_CACHE_HOME) ? XDG_CACHE_HOME : join(os.homedir(), '.cache'), 'exalign');
}
