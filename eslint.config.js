import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Each layer may import only those after it. */
const layers = ['electron', 'main', 'workers', 'solver', 'geometry', 'native', 'common'];
/** The same within main/. */
const mainLayers = ['frontends', 'study', 'files', 'observables', 'engine', 'contract'];
const sourceFolders = [...layers, 'renderer'];

const zones = [
  ...layers.map((layer, index) => ({
    target: layer,
    from: [...layers.slice(0, index), 'renderer'],
    message: `Imports run one way: ${layers.join(' → ')}.`,
  })),
  ...mainLayers.slice(1).map((layer, index) => ({
    target: `main/${layer}`,
    from: mainLayers.slice(0, index + 1).map((above) => `main/${above}`),
    message: `Within main/, imports run one way: ${mainLayers.join(' → ')}.`,
  })),
  ...layers.map((layer) => ({
    target: 'renderer',
    from: layer,
    except: layer === 'main' ? ['contract'] : [],
    message: 'The renderer imports only main/contract.',
  })),
  { target: 'geometry', from: 'native', message: 'Geometry knows no acoustics.' },
  {
    target: ['solver/factor', 'solver/tree'],
    from: 'solver',
    except: ['factor', 'tree', 'storage', 'report.ts', 'shared-arrays.ts'],
    message: 'The factorization sees an Operator alone.',
  },
  { target: sourceFolders, from: ['test', 'build'], message: 'The product ships without these.' },
];

export default defineConfig(
  globalIgnores(['dist', 'native/build', 'output']),
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: globals.node },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx', '.js'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts', '.tsx'] },
      'import-x/resolver-next': [
        createNodeResolver({ extensionAlias: { '.js': ['.ts', '.tsx', '.js'] } }),
      ],
    },
    rules: {
      eqeqeq: 'error',
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { basePath: import.meta.dirname, zones }],
    },
  },
  {
    files: sourceFolders.map((folder) => `${folder}/**/*.{ts,tsx}`),
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: {
      parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname },
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      // An index is typed as always present, so this rule would reject the checks that it is.
      '@typescript-eslint/no-unnecessary-condition': 'off',
    },
  },
  {
    ignores: ['electron/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^electron(/|$)', message: 'Only electron/ imports electron.' }] },
      ],
    },
  },
  {
    files: ['renderer/**'],
    languageOptions: { globals: globals.browser },
    plugins: { 'react-hooks': reactHooks },
    rules: {
      'import-x/no-nodejs-modules': 'error',
      'react-hooks/rules-of-hooks': 'error',
      'react-hooks/exhaustive-deps': 'error',
    },
  },
);
