import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { OLDEST_PROVIDER } from '../src/model/provider-release';

// Finds Terraform or OpenTofu, and a Grafana provider, for the end-to-end tests and the demo.

export interface DeployTools {
  /** `terraform` or `tofu`, or a path to one. */
  readonly tool: string;
  readonly providerVersion: string;
  /** Sends the tool to a mirror with only that provider, so that it is downloaded at most once. */
  readonly env: Readonly<Record<string, string>>;
}

const ADVICE =
  'Deploying needs Terraform 1.7 or OpenTofu 1.10.1, or later, on the PATH, and the provider grafana/grafana from the ' +
  "tool's registry or from a mirror in its CLI configuration.";

/**
 * Takes the tool that TERRAFORM_BINARY_NAME names, as cdktf does, or else the first that can get the provider. Takes the
 * release in PROVIDER_VERSION, or else the newest. `directory` gets the mirror.
 */
export function findDeployTools(directory: string): DeployTools {
  const { TERRAFORM_BINARY_NAME: named, PROVIDER_VERSION: pinned } = process.env;
  const version = pinned || `>= ${OLDEST_PROVIDER}, < 5`;
  const failures: string[] = [];
  for (const tool of named ? [named] : ['terraform', 'tofu']) {
    const cwd = join(directory, `attempt-${failures.length}`);
    mkdirSync(cwd, { recursive: true });
    const requirement = { terraform: { required_providers: { grafana: { source: 'grafana/grafana', version } } } };
    writeFileSync(join(cwd, 'main.tf.json'), JSON.stringify(requirement));
    const env = { ...process.env, CHECKPOINT_DISABLE: '1', TF_DATA_DIR: '.terraform' };
    const init = spawnSync(tool, ['init', '-input=false', '-no-color'], { cwd, env, encoding: 'utf8' });
    if (init.status === 0) return withMirror(tool, cwd);
    failures.push(`${tool}: ${init.error ? 'it is not on the PATH.' : init.stderr.replace(/\s+/g, ' ').trim()}`);
  }
  throw new Error([ADVICE, ...failures].join('\n'));
}

/** `init` leaves the provider in the layout of a mirror: HOST/grafana/grafana/VERSION/PLATFORM. */
function withMirror(tool: string, initialized: string): DeployTools {
  const mirror = join(initialized, '.terraform/providers');
  const [host = ''] = readdirSync(mirror);
  const [providerVersion = ''] = readdirSync(join(mirror, host, 'grafana/grafana'));
  const configuration = join(initialized, 'mirror.tfrc');
  writeFileSync(
    configuration,
    `provider_installation {\n  filesystem_mirror {\n    path = ${JSON.stringify(mirror)}\n  }\n}\n`,
  );
  const env = { TERRAFORM_BINARY_NAME: tool, TF_CLI_CONFIG_FILE: configuration, CHECKPOINT_DISABLE: '1' };
  return { tool, providerVersion, env };
}
