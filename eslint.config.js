import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const forbid = (files, group, message, ignores = []) => ({
  files,
  ignores,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ group, message }] }] },
});

const OUTER = ['**/bench/**', '**/datasets/**', '**/test/**'];
const READER = [
  'src/browser.ts',
  'src/{api,common,explorer,format,history,query,rdfjs,remote,sparql,terms,verify}/**',
];

export default defineConfig(
  { ignores: ['dist', 'out'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { rules: { curly: ['error', 'multi-line'] } },
  {
    ignores: ['test/**', '**/*.js'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-invalid-void-type': 'off',
    },
  },
  {
    files: ['{src,layers,succinct}/**'],
    ignores: ['**/kernel/**'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
    },
  },
  {
    files: ['**/*.cjs'],
    languageOptions: {
      sourceType: 'commonjs',
      globals: { process: 'readonly', exports: 'writable' },
    },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  // AssemblyScript's literals are 64-bit integers.
  { files: ['**/kernel/**'], rules: { 'no-loss-of-precision': 'off' } },
  forbid(['src/**'], OUTER, 'The product does not import its tools.'),
  forbid(
    READER,
    [
      ...OUTER,
      'node:*',
      '**/builder/**',
      '**/input/**',
      '**/cli/**',
      '**/system/**',
      '**/node-file.js',
      '**/remote/node.js',
      '**/load-store.js',
    ],
    'The reader imports nothing of the builder, and runs in a browser.',
    ['src/format/node-file.ts', 'src/remote/{node,load-store,fetch-worker}.ts'],
  ),
  forbid(
    ['src/{input,export,results,safe-write,server}/**'],
    [...OUTER, '**/builder/**', '**/cli/**'],
    'The builder and the command line use these folders, and not the other way round.',
  ),
  forbid(
    ['src/input/document/**'],
    [...OUTER, '**/builder/**', '**/cli/**', '**/history/**', '**/plan.js'],
    'Reading one document needs nothing of the history around it.',
  ),
  forbid(['layers/**'], [...OUTER, 'node:*', '**/src/**'], 'Imports run src → layers → succinct.'),
  forbid(
    ['succinct/**'],
    [...OUTER, 'node:*', '**/src/**', '**/layers/**'],
    'Imports run src → layers → succinct.',
  ),
);
