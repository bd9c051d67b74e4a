import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import typescript from 'typescript-eslint';

/** Data flows from the first of these to the last, and no import points backwards. */
const LAYERS = [
  'project',
  'expression',
  'compiler',
  'sql',
  'engine',
  'sources',
  'run',
  'trace',
  'evidence',
  'studio',
  'cli',
];
const PURE = ['project', 'expression', 'compiler', 'sql'];
const TESTS = ['**/*.test.{ts,tsx}', '**/testing/**', 'e2e/**'];

const forbid = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

function wall(layer, index) {
  const later = [...LAYERS.slice(index + 1), 'api'].join('|');
  const backwards = {
    regex: `^(@/lib/|(\\.\\./)+)(${later})(/|$)|^@/(app|components)/`,
    message: 'No import points backwards.',
  };
  const impure = { regex: '^(node:|react|next|zustand|@duckdb/|apache-arrow)', message: 'This layer is pure.' };
  const pure = PURE.includes(layer);
  return {
    files: [`lib/${layer}/**`],
    ignores: TESTS,
    rules: {
      ...(pure ? forbid(backwards, impure) : forbid(backwards)),
      ...(pure && { 'no-restricted-globals': ['error', 'window', 'document', 'fetch', 'process', 'localStorage'] }),
    },
  };
}

export default typescript.config(
  {
    ignores: ['.next', 'out', 'dist', '.cache', 'public/engine', 'next-env.d.ts', 'test-results', 'playwright-report'],
  },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      'no-undef': 'off',
      'no-alert': 'error',
      'max-lines': ['error', { max: 380 }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['app/**', 'components/**'],
    ignores: TESTS,
    plugins: { 'react-hooks': reactHooks },
    rules: {
      'react-hooks/rules-of-hooks': 'error',
      'react-hooks/exhaustive-deps': 'error',
      ...forbid({
        regex: '^(node:|@/lib/cli/|@duckdb/)',
        message: 'The page reaches files and engines through lib/studio.',
      }),
    },
  },
  LAYERS.map(wall),
);
