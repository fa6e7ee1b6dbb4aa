import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Imports point one way: each layer lists the layers it must not know. */
const forbiddenLayers = {
  search: ['msa', 'domains', 'formats', 'report', 'cli'],
  domains: ['msa', 'formats', 'report', 'cli'],
  msa: ['domains', 'formats', 'report', 'cli'],
  formats: ['search', 'domains', 'msa', 'report', 'cli'],
  report: ['cli'],
  cluster: ['domains', 'formats', 'report', 'cli'],
};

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
  { files: ['src/**/assembly/*.ts'], extends: [typescript.configs.disableTypeChecked] },
  Object.entries(forbiddenLayers).map(([layer, forbidden]) => ({
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: `^(\\.\\./)+(${forbidden.join('|')})/`, message: 'Imports point one way.' }] },
      ],
    },
  })),
);
