// Builds dist/: a module for each source file, the assets, and the bundles of the command and the pages.
import { writeAssets } from './build/assets.js';
import { bundleCommand } from './build/command.js';
import { compileModules } from './build/modules.js';
import { buildPage, buildReport } from './build/pages.js';

await compileModules();
await writeAssets();
await Promise.all([bundleCommand(), buildReport(), buildPage()]);
