// Deploys the example estate to the stand-in server with Terraform or OpenTofu, shows the result, and cleans up.
import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { App, LocalBackend } from 'cdktf';
import { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { runCommandLine } from '../src/cli/program';
import { CompanyStack } from '../stacks/company-stack';
import { PRODUCTION } from '../stacks/environments';
import { findDeployTools } from './deploy-tools';

/** What the example refers to, and so expects to be there. */
function seed(server: StandInGrafana): void {
  server.addTeam({ name: 'sre' });
  for (const email of ['audit@example.com', 'controller@example.com']) server.addUser({ email, role: 'None' });
  for (const uid of ['mimir', 'ledger']) server.addDataSource({ uid, name: uid });
  server.addDataSource({ uid: 'loki', name: 'loki', type: 'loki' });
  server.putRole({ name: 'plugins:grafana-slo-app:reader', permissions: ['grafana-slo-app.slo:read'] });
  server.putRole({ name: 'custom:incident-notes', permissions: ['annotations:create annotations:type:organization'] });
  for (const team of ['payments', 'search']) {
    server.addContactPoint({ name: `${team}-pager` });
    server.addPolicyTree({ name: team });
  }
}

function deployStep(tool: string, cwd: string, ...args: string[]): Promise<string> {
  const child = spawn(tool, [...args, '-input=false', '-no-color'], {
    cwd,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let output = '';
  child.stdout.on('data', (chunk: Buffer) => (output += chunk.toString()));
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (code) => (code === 0 ? resolve(output) : reject(new Error(`${tool} ${args[0]} failed.`))));
  });
}

async function grafanaRbac(...args: string[]): Promise<void> {
  console.log(`\n$ grafana-rbac ${args.filter((arg) => !arg.startsWith(tmpdir())).join(' ')}`);
  if ((await runCommandLine(args, (text) => process.stdout.write(text))) !== 0)
    throw new Error(`${args[0]} did not pass.`);
}

async function demo(): Promise<void> {
  const server = await StandInGrafana.start({ version: PRODUCTION.version });
  const outdir = mkdtempSync(join(tmpdir(), 'grafana-rbac-demo-'));
  try {
    // Settings for a real Grafana must not reach the stand-in, nor send the demo elsewhere.
    for (const name of Object.keys(process.env)) if (name.startsWith('GRAFANA_')) delete process.env[name];
    const { tool, providerVersion, env } = findDeployTools(join(outdir, 'tools'));
    Object.assign(process.env, env, { GRAFANA_URL: server.url, GRAFANA_AUTH: server.token });
    seed(server);
    const app = new App({ outdir });
    new LocalBackend(new CompanyStack(app, 'demo', { ...PRODUCTION, url: server.url, providerVersion }), {
      path: join(outdir, 'state'),
    });
    app.synth();

    console.log(
      `Deploying stacks/ to a stand-in server at ${server.url}, with provider ${providerVersion}. It is a test double, not Grafana.`,
    );
    await grafanaRbac('preflight', outdir);
    await deployStep(tool, join(outdir, 'stacks/demo'), 'init');
    console.log(
      `\n$ ${tool} apply\n${/Apply complete.*/.exec(await deployStep(tool, join(outdir, 'stacks/demo'), 'apply', '-auto-approve'))?.[0]}`,
    );
    await grafanaRbac('remove-default-grants', outdir, '--apply');
    await grafanaRbac('show', '--live');
    await grafanaRbac('drift', outdir);
  } finally {
    await server.stop();
    rmSync(outdir, { recursive: true, force: true });
  }
}

demo().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
