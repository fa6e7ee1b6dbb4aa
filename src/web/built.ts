/** What the build adds to index.html. */
export interface Built {
  version: string;
  example: { name: string; text: string };
  /** thread.ts, with the whole library. */
  threadScript: string;
}

export const BUILT = JSON.parse(
  document.querySelector('script[type="application/json"]')!.textContent,
) as Built;
