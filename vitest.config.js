import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    exclude: ['test/cluster/**'],
    globalSetup: ['test/helpers/build.js', 'test/helpers/package.js'],
    forceRerunTriggers: ['**/src/**'],
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: availableParallelism(),
    testTimeout: 120_000,
    expect: { poll: { timeout: 60_000 } },
    hookTimeout: 120_000,
    // Tests run the built files as Node loads them, so threads and WebAssembly are the shipped ones.
    server: { deps: { external: [/\/dist\//] } },
  },
});
