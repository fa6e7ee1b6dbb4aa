import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './helpers/cli.js';

const { imports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const sourceOf = (path) =>
  posix
    .normalize(path)
    .replace(/^dist/, 'src')
    .replace(/(\.[jt]s)?$/, '.ts');

/** Static, dynamic and type imports alike. A name with conditions leads to each of its files. */
function importsOf(file) {
  const text = readFileSync(join(ROOT, file), 'utf8');
  return [...text.matchAll(/\b(?:from |import ?\(?)'([.#][^']*)'/g)].flatMap(([, name]) =>
    (imports[name] ? Object.values(imports[name]) : [posix.join(posix.dirname(file), name)]).map(sourceOf),
  );
}

function circlesIn(graph) {
  const [circles, finished] = [[], new Set()];
  const visit = (file, path) => {
    if (path.includes(file)) return circles.push([...path.slice(path.indexOf(file)), file].join(' > '));
    if (!finished.has(file)) for (const next of graph.get(file) ?? []) visit(next, [...path, file]);
    finished.add(file);
  };
  for (const file of graph.keys()) visit(file, []);
  return circles;
}

test('no source file imports itself by way of others', () => {
  const files = readdirSync(join(ROOT, 'src'), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `src/${name.replaceAll(sep, '/')}`);
  const graph = new Map(files.map((file) => [file, importsOf(file)]));
  expect(circlesIn(graph)).toEqual([]);

  graph.get('src/errors.ts').push('src/search.ts');
  expect(circlesIn(graph)).not.toEqual([]);
});

test('the checker imports nothing from outside its folder, not even a package', () => {
  const names = readdirSync(join(ROOT, 'src/verify')).flatMap((file) => {
    const text = readFileSync(join(ROOT, 'src/verify', file), 'utf8');
    return [...text.matchAll(/\b(?:from |import ?\(?)'([^']*)'/g)].map(([, name]) => name);
  });
  expect(names).toContain('./family.js');
  expect(names.filter((name) => !/^\.\/[\w-]+\.js$/.test(name))).toEqual([]);
});
