import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

test('the example in stacks/ deploys, and leaves no drift', async () => {
  const { stdout } = await promisify(execFile)('npm', ['run', 'demo']);
  expect(stdout).toContain('Apply complete!');
  expect(stdout).toContain('Removed 8 grants. None is left.');
  expect(stdout).toContain('No drift');
});
