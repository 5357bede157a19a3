// Deploys a copy of cdktf.out to a stand-in server with Terraform or OpenTofu. It touches neither your Grafana nor your state.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { StandInGrafana } from 'cdktf-grafana-rbac/testing';

const VERSION = '13.0'; // as in main.ts
const TOOL = process.env.TERRAFORM_BINARY_NAME ?? 'terraform'; // or 'tofu'
const STACK = 'cdktf.out/stacks/grafana';

/** What main.ts refers to, and so expects to be there. */
function seed(server: StandInGrafana): void {
  server.addTeam({ name: 'sre' });
  server.addDataSource({ uid: 'mimir', name: 'Mimir' });
  server.addContactPoint({ name: 'payments-pager' });
}

const COMMANDS = [
  'grafana-rbac preflight',
  `${TOOL} -chdir=${STACK} init -input=false`,
  `${TOOL} -chdir=${STACK} plan -input=false -out=tfplan`,
  `${TOOL} -chdir=${STACK} show -json tfplan > plan.json`,
  'grafana-rbac review plan.json',
  `${TOOL} -chdir=${STACK} apply -input=false tfplan`,
  'grafana-rbac remove-default-grants --apply',
  'grafana-rbac drift',
];

/** The copy has no backend, and knows no server but the one in the environment. */
function copyOutput(directory: string): void {
  cpSync('cdktf.out/manifest.json', join(directory, 'cdktf.out/manifest.json'));
  mkdirSync(join(directory, STACK), { recursive: true });
  const stack = JSON.parse(readFileSync(`${STACK}/cdk.tf.json`, 'utf8'));
  if (stack.module || Object.keys(stack.terraform.required_providers).join() !== 'grafana')
    throw new Error('The stack has modules or other providers, which a rehearsal would really deploy.');
  delete stack.terraform.backend;
  delete stack.terraform.cloud;
  stack.provider.grafana = stack.provider.grafana.map(({ alias }: { alias?: string }) => ({ alias }));
  for (const instance of stack.variable.grafana_rbac_manifest.default.instances) delete instance.url;
  writeFileSync(join(directory, STACK, 'cdk.tf.json'), JSON.stringify(stack));
}

async function rehearse(): Promise<void> {
  const server = await StandInGrafana.start({ version: VERSION });
  const cwd = mkdtempSync(join(tmpdir(), 'rehearsal-'));
  try {
    seed(server);
    copyOutput(cwd);
    const inherited = Object.entries(process.env).filter(([name]) => !/^(GRAFANA_|TF_DATA_DIR|TF_CLI_ARGS)/.test(name));
    const env = { ...Object.fromEntries(inherited), GRAFANA_URL: server.url, GRAFANA_AUTH: server.token };
    for (const command of COMMANDS) {
      console.log(`\n$ ${command}`);
      // Not spawnSync: the server answers from this process.
      const [code] = await once(spawn(command, { cwd, env, shell: true, stdio: 'inherit' }), 'close');
      if (code !== 0) throw new Error(`The rehearsal stopped at: ${command}`);
    }
    console.log('\nThe rehearsal passed.');
  } finally {
    await server.stop();
    rmSync(cwd, { recursive: true, force: true });
  }
}

rehearse().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
