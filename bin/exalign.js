#!/usr/bin/env node
import { createRequire } from 'node:module';

// An import would first scan the whole bundle for its exports.
const { main } = createRequire(import.meta.url)('../dist/command.cjs');

await main(process.argv);
