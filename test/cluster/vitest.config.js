import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/cluster/*.test.js'],
    globalSetup: ['test/helpers/build.js'],
    testTimeout: 180_000,
    // Much of the time is spent waiting for leases and messages, so more files than cores run at once.
    maxWorkers: 3,
    server: { deps: { external: [/\/dist\//] } },
  },
});
