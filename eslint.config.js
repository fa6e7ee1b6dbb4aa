import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Imports point one way: each layer lists the layers it must not know. */
const forbiddenLayers = {
  runtime: ['formats', 'search', 'msa', 'domains', 'report', 'cluster', 'cli', 'web'],
  formats: ['search', 'msa', 'domains', 'report', 'cluster', 'cli', 'web'],
  search: ['formats', 'msa', 'domains', 'report', 'cluster', 'cli', 'web'],
  msa: ['domains', 'report', 'cluster', 'cli', 'web'],
  domains: ['formats', 'msa', 'report', 'cluster', 'cli', 'web'],
  report: ['cluster', 'cli', 'web'],
  cluster: ['domains', 'report', 'cli', 'web'],
  web: ['cluster', 'cli'],
};
/** These reach the machine through `#host` alone, so that they run in a browser. */
const portableLayers = ['msa', 'web'];

/** The folders of src/msa from the top down. None imports one before it. */
const msaFolders = [
  'extend',
  'certificate',
  'proof',
  'bounds',
  'lattice',
  'objectives',
  'progressive',
  'refine',
  'model',
  'tree',
  'profile',
  'frames',
  'outliers',
  'scoring',
  'records',
];
/** Of the files in src/msa itself, these lie below every folder, and these beside `extend`. The rest lie above all. */
const msaBase = ['layout', 'memory', 'scratch', 'team'];
const msaOptions = ['options', 'check-input'];

const oneWay = (regex) => ({ regex, message: 'Imports point one way.' });

function restrictImports(files, layer, ...patterns) {
  patterns.push(oneWay(`^(\\.\\./)+(${forbiddenLayers[layer].join('|')})/`));
  if (portableLayers.includes(layer)) patterns.push({ regex: '^node:', message: 'Use #host.' });
  return { files, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

function restrictMsaFolder(folder, rank) {
  const allowedFiles = [...msaBase, ...(rank === 0 ? msaOptions : [])].join('|');
  return [1, 2, 3].map((depth) => {
    const msa = `^(\\.\\./){${depth}}`;
    return restrictImports(
      [`src/msa/${folder}/${'*/'.repeat(depth - 1)}*.ts`],
      'msa',
      oneWay(`${msa}(${msaFolders.slice(0, rank).join('|')})/`),
      oneWay(`${msa}(?!(${allowedFiles})\\.js)[^/]+$`),
    );
  });
}

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  // AssemblyScript has its own type system, which its compiler checks.
  {
    files: ['src/**/assembly/*.ts'],
    extends: [typescript.configs.disableTypeChecked],
    // Its whole numbers have up to 64 bits.
    rules: { 'no-loss-of-precision': 'off' },
  },
  Object.keys(forbiddenLayers).map((layer) => restrictImports([`src/${layer}/**`], layer)),
  // The checker is worth something only if it shares no code with the prover.
  {
    files: ['src/verify/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^(?!\\./[\\w-]+\\.js$)', message: 'The checker stands alone.' }] },
      ],
      'no-restricted-syntax': ['error', 'ImportExpression'],
      'no-restricted-globals': ['error', 'process', 'Buffer', 'WebAssembly'],
    },
  },
  msaFolders.flatMap(restrictMsaFolder),
  restrictImports(
    msaBase.map((name) => `src/msa/${name}.ts`),
    'msa',
    oneWay(`^\\./(?!(${msaBase.join('|')})\\.js)`),
  ),
);
