/** The URL of one of our own modules, by its path in dist/. A bundle that is not an ES module has none. */
export function ownModule(path: string): URL | undefined {
  const here = import.meta.url;
  return URL.canParse('..', here) ? new URL(`../${path}`, here) : undefined;
}

export const THREAD_MODULE = ownModule('search/execution/thread.js');
