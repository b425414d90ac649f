import js from '@eslint/js';
import next from '@next/eslint-plugin-next';
import { defineConfig } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A folder of lib/ imports only from those before it. */
const LAYERS = [
  'units',
  'solver',
  'spice',
  'parts',
  'schematic',
  'layout',
  'netlist',
  'analysis',
  'design',
  'formats',
  'editor',
  'worker',
];

const TESTS = ['**/*.test.ts', '**/testing/**'];

const layerRules = LAYERS.map((layer, index) => {
  const later = [...LAYERS.slice(index + 1), 'components', 'app', 'cli'].join('|');
  const patterns = [
    {
      regex: '^(react|react-dom|next|@xyflow/react)(/|$)',
      message: 'lib/ never imports React.',
    },
    {
      regex: `^((\\.\\./)+|@/)(lib/)?(${later})(/|$)`,
      message: `lib/${layer} may import only from: ${LAYERS.slice(0, index).join(', ')}.`,
    },
  ];
  return {
    files: [`lib/${layer}/**`],
    ignores: TESTS,
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
});

export default defineConfig(
  {
    ignores: [
      '.next',
      'out',
      'public',
      'dist',
      'test-results',
      'next-env.d.ts',
      '**/*.generated.ts',
    ],
  },
  js.configs.recommended,
  typescript.configs.recommended,
  { files: ['**/*.{js,mjs}'], languageOptions: { globals: globals.node } },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: [...TESTS, 'e2e/**'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  {
    files: ['{app,components}/**/*.{ts,tsx}'],
    extends: [reactHooks.configs.flat.recommended],
    plugins: { '@next/next': next },
    rules: next.configs.recommended.rules,
  },
  // AssemblyScript has 64-bit whole numbers.
  { files: ['lib/solver/kernel/assembly/**'], rules: { 'no-loss-of-precision': 'off' } },
  layerRules,
);
