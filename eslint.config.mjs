import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

// The import table of docs/architecture.md. A folder may also import whatever its dependencies may.
const DIRECT_IMPORTS = {
  support: [],
  catalog: ['support'],
  model: ['catalog'],
  access: ['model'],
  terraform: ['model', 'cdktf', 'constructs-library'],
  constructs: ['terraform', 'access'],
  sources: ['model', 'zod', 'yaml', 'undici', 'jmespath'],
  render: ['access', 'prettier'],
  cli: ['sources', 'render', 'commander'],
  testing: ['constructs', 'sources', 'render'],
};
const PACKAGES = {
  cdktf: 'cdktf',
  'constructs-library': 'constructs',
  zod: 'zod',
  yaml: 'yaml',
  undici: 'undici',
  jmespath: '@jmespath-community/jmespath',
  prettier: 'prettier',
  commander: 'commander',
};

const reachable = (name) => [name, ...(DIRECT_IMPORTS[name] ?? []).flatMap(reachable)];
const onlyImports = (files, patterns) => {
  const message = 'The import table in docs/architecture.md does not allow this.';
  return {
    files,
    rules: {
      'no-restricted-imports': ['error', { patterns: patterns.map((regex) => ({ regex, message })) }],
      'no-restricted-syntax': [
        'error',
        ...patterns.map((regex) => ({
          selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\x2f')}/]`,
          message,
        })),
      ],
    },
  };
};
const DEPTHS = [1, 2, 3, 4];
const importRules = Object.keys(DIRECT_IMPORTS).flatMap((folder) => {
  const forbidden = (names) => names.filter((name) => !reachable(folder).includes(name));
  const folders = [...forbidden(Object.keys(DIRECT_IMPORTS)), 'index'];
  const packages = [...forbidden(Object.keys(PACKAGES)).map((name) => PACKAGES[name]), 'cdktf-grafana-rbac', 'vitest'];
  return DEPTHS.map((depth) =>
    onlyImports(
      [`src/${folder}/${'*/'.repeat(depth - 1)}*.ts`],
      [`^(\\.\\./){${depth}}(${folders.join('|')})(/|\\.js$|$)`, `^(${packages.join('|')})(/|$)`],
    ),
  );
});

export default defineConfig(
  { ignores: ['dist', 'cdktf.out', 'test/**/fixtures'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['src/**/*.ts', 'stacks/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // A new member of a union must be decided at every switch, so a default does not count.
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: false }],
    },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  {
    files: ['bench/*.cjs'],
    languageOptions: { sourceType: 'commonjs', globals: { process: 'readonly' } },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  importRules,
  onlyImports(['stacks/**'], ['(^|/)(src|dist)(/|$)', '^cdktf-grafana-rbac/']),
);
