import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

// A folder of src/ may import only from the folders after it.
const layers = [
  'cli',
  'batch',
  'problems',
  'distributed',
  'simulation',
  'io',
  'schemes',
  'steppers',
  'boundaries',
  'equations',
  'kernels',
  'grids',
  'math',
  'core',
];

function layerRule(layer, rank) {
  const forbidden = [...layers.slice(0, rank), ...(layer === 'equations' ? ['grids'] : [])];
  const regex = `^(\\.\\./)+(${[...forbidden.map((name) => `${name}/`), 'index\\.js'].join('|')})`;
  const message = `src/${layer} may import only from the layers below it; see docs/architecture.md.`;
  return {
    files: [`src/${layer}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
  };
}

export default defineConfig(
  globalIgnores(['build', 'dist', 'lib', 'out']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  layers.map(layerRule),
);
