import findTools from '../e2e/setup';

/** With SKIP_E2E=1, the tests that deploy are skipped, and say so. */
export default function setup(): (() => void) | undefined {
  return process.env.SKIP_E2E === '1' ? undefined : findTools();
}
