import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';

const SLOW_COMPILER = ['--concurrent-recompilation-delay=200', '--trace-opt', '--allow-natives-syntax'];
const SCRIPT = `
  import { waitForCompiler } from '#exalign/runtime/node/compiler';
  function twice(n) { return 2 * n; }
  %PrepareFunctionForOptimization(twice);
  twice(1);
  %OptimizeFunctionOnNextCall(twice, 'concurrent');
  twice(2);
  waitForCompiler();
  %DebugPrint('the end');
`;

test('the compiler has nothing left to do, and so cannot hang Node, once it has been waited for', () => {
  const trace = execFileSync(process.execPath, [...SLOW_COMPILER, '--input-type=module', '-e', SCRIPT], {
    encoding: 'utf8',
  });
  expect(trace).toMatch(/completed compiling.*twice[^]*the end/);
});
