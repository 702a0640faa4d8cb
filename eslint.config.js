import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { noImportCycle } from './tools/no-import-cycle.js';

const PURE = ['common', 'midi', 'protocol', 'song', 'smf', 'listen', 'instrument', 'patches', 'scheduler'];

/** Which folders each folder may import; docs/architecture.md gives the reasons. */
const MAY_IMPORT = {
  common: [],
  midi: ['common'],
  protocol: ['common', 'midi'],
  song: ['common', 'midi'],
  smf: ['common', 'midi', 'song'],
  listen: ['common', 'midi', 'song'],
  instrument: ['common', 'midi', 'smf'],
  patches: ['common', 'midi'],
  scheduler: ['common', 'midi', 'protocol', 'song'],
  sound: ['common', 'midi', 'song', 'scheduler'],
  worker: [...PURE, 'store', 'sound'],
  ports: ['common', 'midi', 'protocol', 'sound'],
  store: ['common', 'midi', 'song', 'smf'],
  app: [...PURE, 'worker', 'store', 'sound'],
  ui: [...PURE, 'app', 'sound'],
  cli: [...PURE, 'store', 'sound'],
};

const importRules = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const barred = Object.keys(MAY_IMPORT).filter((other) => other !== folder && !allowed.includes(other));
  const patterns = [
    {
      regex: `^(\\.\\./)+(src/)?(${barred.join('|')})/`,
      message: `${folder} may import only: ${allowed.join(', ') || 'nothing'}.`,
    },
    ...(folder === 'cli' ? [] : [{ regex: '^node:', message: 'Only the command line runs on Node.' }]),
  ];
  return {
    files: [folder === 'worker' ? 'worker/**' : `src/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
});

const HOST_GLOBALS = 'window document navigator self process performance fetch setTimeout setInterval';

export default defineConfig(
  { ignores: ['dist', 'test-results'] },
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: ts.parser } } },
  {
    files: ['src/**', 'worker/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // State is immutable and replaced whole, so plain Maps and Sets are the right ones.
      'svelte/prefer-svelte-reactivity': 'off',
    },
  },
  {
    files: ['src/**', 'worker/**'],
    plugins: { tickwire: { rules: { 'no-import-cycle': noImportCycle } } },
    rules: { 'tickwire/no-import-cycle': 'error' },
  },
  ...importRules,
  {
    files: PURE.map((folder) => `src/${folder}/**`),
    rules: { 'no-restricted-globals': ['error', ...HOST_GLOBALS.split(' ')] },
  },
);
