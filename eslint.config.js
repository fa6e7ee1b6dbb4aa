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
  Object.entries(forbiddenLayers).map(([layer, forbidden]) => ({
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: `^(\\.\\./)+(${forbidden.join('|')})/`, message: 'Imports point one way.' },
            ...(portableLayers.includes(layer) ? [{ regex: '^node:', message: 'Use #host.' }] : []),
          ],
        },
      ],
    },
  })),
);
