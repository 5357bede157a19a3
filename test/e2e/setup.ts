import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findDeployTools } from '../../scripts/deploy-tools';

/** Runs once, before any worker starts. The workers inherit its environment. */
export default function setup(): () => void {
  const directory = mkdtempSync(join(tmpdir(), 'grafana-rbac-tools-'));
  const remove = () => rmSync(directory, { recursive: true, force: true });
  try {
    const { tool, providerVersion, env } = findDeployTools(directory);
    Object.assign(process.env, env, { PROVIDER_VERSION: providerVersion });
    console.log(`Deploying to the stand-in with ${tool} and provider ${providerVersion}.`);
  } catch (error) {
    remove();
    throw error;
  }
  return remove;
}
