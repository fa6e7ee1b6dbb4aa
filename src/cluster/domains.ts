// Machines may have exalign in different places, so a built-in domain travels by a name and not by its URL.
const PACKAGE = new URL('../', import.meta.url).href;
const BUILT_IN = /^(domains\/[a-z]+|msa\/lattice)\/([a-z]+-)*domain\.js$/;

export function portableModule(url: string): string {
  const name = url.slice(PACKAGE.length);
  return url.startsWith(PACKAGE) && BUILT_IN.test(name) ? name : url;
}

/** The URL to load on a worker, which runs no code but its own and the modules on its command line. */
export function permittedModule(name: string, ownUrls: readonly string[]): string {
  if (BUILT_IN.test(name)) return PACKAGE + name;
  if (ownUrls.includes(name)) return name;
  throw new Error(`the domain ${name} is not built in, and the worker was not given it with --domain`);
}
