// What follows the TypeScript compiler in a build.
import { cpSync, readFileSync } from 'node:fs';
import { build } from 'esbuild';

// The report's page is plain HTML, CSS and JavaScript, which the compiler does not carry over.
cpSync('src/render/report/page', 'dist/render/report/page', {
  recursive: true,
  filter: (path) => !path.endsWith('.json'),
});

/** The program tells bad input from a failure by the error's class, so there must be one copy of it. */
const sharedErrors = {
  name: 'shared-errors',
  setup: ({ onResolve }) =>
    onResolve({ filter: /\/errors$/ }, () => ({ path: '../../support/errors.js', external: true })),
};

// Loading some 230 files was a third of a small review, so that command is one file. One bundle of all commands would
// slow the start of each. The library is not bundled: it finds the user's file and line in stack traces.
await build({
  entryPoints: ['src/cli/commands/review.ts'],
  outfile: 'dist/cli/commands/review.js',
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: ['fastest-levenshtein'],
  footer: { js: `/* This file includes parts of zod.\n\n${readFileSync('node_modules/zod/LICENSE', 'utf8')}*/` },
  sourcemap: true,
  sourcesContent: false,
  plugins: [sharedErrors],
});
