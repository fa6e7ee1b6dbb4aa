import { afterEach, expect, test, vi } from 'vitest';
import { garbageLimiter } from '#exalign/runtime/node/garbage';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

test.each([
  [900, 0],
  [990, 1],
  [1100, 1],
])('with %i of 1000 bytes in use, garbage is collected %i times', (residentBytes, collections) => {
  const gc = vi.fn();
  vi.stubGlobal('gc', gc);
  vi.spyOn(process.memoryUsage, 'rss').mockReturnValue(residentBytes);
  garbageLimiter(1000)();
  expect(gc).toHaveBeenCalledTimes(collections);
});
