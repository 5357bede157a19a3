// Exits 1, and says why, unless this machine can deploy as it is.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf } from '../src/support/errors';
import { findDeployTools } from './deploy-tools';

const directory = mkdtempSync(join(tmpdir(), 'grafana-rbac-tools-'));
try {
  findDeployTools(directory);
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
} finally {
  rmSync(directory, { recursive: true, force: true });
}
