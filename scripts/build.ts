// Builds dist/: a module for each source file, the assets, and the bundles of the command and the pages.
import { rmSync, utimesSync } from 'node:fs';
import { writeAssets } from './build/assets.js';
import { bundleCommand } from './build/command.js';
import { writeFile } from './build/files.js';
import { compileModules } from './build/modules.js';
import { buildPage, buildReport } from './build/pages.js';

/** Its time tells the tests which edits dist/ has. */
const STAMP = 'dist/built';

const startedAt = new Date();
rmSync(STAMP, { force: true });
await compileModules();
await writeAssets();
await Promise.all([bundleCommand(), buildReport(), buildPage()]);
writeFile(STAMP, '');
utimesSync(STAMP, startedAt, startedAt);
