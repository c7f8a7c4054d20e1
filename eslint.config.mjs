import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default [
  js.configs.recommended,
  ...typescript.configs.strict,
  {files: ['**/*.mjs'], languageOptions: {globals: {...globals.node, ...globals.browser}}},
  {rules: {'eqeqeq': 'error', 'max-len': ['error', {code: 100}]}},
];
