import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(`./src/${path}`, import.meta.url));

/** These mock or reload modules, so each needs a worker of its own. */
const REPLACE_MODULES = [
  'test/cli/init.test.ts',
  'test/constructs/two-copies.test.ts',
  'test/render/typescript/plain-format.test.ts',
];

export default defineConfig({
  resolve: {
    alias: [
      { find: /^cdktf-grafana-rbac$/, replacement: source('index.ts') },
      { find: /^cdktf-grafana-rbac\/testing$/, replacement: source('testing/index.ts') },
    ],
  },
  test: {
    tags: [
      {
        name: 'slow',
        description: 'Takes seconds: many random cases, a very large input, many reads of a server, or the compiler.',
      },
    ],
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/e2e/**', 'test/browser/**', 'test/package/**', 'test/contract/**', ...REPLACE_MODULES],
          testTimeout: 120_000,
          // Loading cdktf anew for each file would take longer than the tests.
          isolate: false,
        },
      },
      { extends: true, test: { name: 'unit-isolated', include: REPLACE_MODULES, testTimeout: 120_000 } },
      ...['e2e', 'browser', 'package', 'contract'].map((name) => ({
        extends: true as const,
        test: {
          name,
          include: [`test/${name}/**/*.test.ts`],
          testTimeout: 900_000,
          hookTimeout: 900_000,
          globalSetup: ['e2e', 'contract'].includes(name) ? [`test/${name}/setup.ts`] : [],
          // These start stand-ins of their own, and say nothing about a server that is named.
          exclude: process.env.CONTRACT_GRAFANA_URL ? ['test/contract/harness/**'] : [],
        },
      })),
    ],
  },
});
