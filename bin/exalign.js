#!/usr/bin/env node
// CommonJS, by the package.json beside it, since Node's loader of ES modules is slower to start.
require('../dist/command/launch.cjs').main(process.argv);
