import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { onTestFinished, vi } from 'vitest';

/** Calls `before` with the arguments of each call of a function of node:fs. */
export function watch(name, before) {
  const original = fs[name];
  const spy = vi.spyOn(fs, name).mockImplementation((...args) => (before(...args), original(...args)));
  syncBuiltinESMExports();
  onTestFinished(() => (spy.mockRestore(), syncBuiltinESMExports()));
}
