import { expect, test } from 'vitest';
import { loadDomain } from '#exalign/search/load-domain';

test.each([
  'C:\\domains\\maze.js',
  'c:/domains/maze.js',
  '\\\\server\\maze.js',
  '/domains/maze.js',
  './maze.js',
])('the path %s does not pass for a URL', (module) =>
  expect(loadDomain({ module })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining('must be an absolute URL'),
  }),
);
