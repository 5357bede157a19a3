import { afterAll, beforeAll, expect, test } from 'vitest';
import { Workspace } from '../package/projects';
import { followTutorial } from '../package/tutorial';
import { run, startStandIn } from './terraform';
import { withThisProvider } from './tools';

const workspace = new Workspace();
let tarball: string;

beforeAll(() => void (tarball = workspace.pack()));
afterAll(() => workspace.remove());

test('the tutorial ends in a rehearsed deploy, which reaches neither the real server nor the real state', async () => {
  const project = workspace.project('tutorial');
  expect(followTutorial(project, tarball, 'Where to go next', withThisProvider).text).toBe(3);

  const real = await startStandIn();
  project.write('main.ts', project.read('main.ts').replace(/\bversion:/, `url: '${real.url}', version:`));
  project.run('npx tsx main.ts');
  const rehearse = () =>
    run('npx', ['tsx', 'rehearse.ts'], project.directory, {
      ...project.env,
      GRAFANA_URL: real.url,
      GRAFANA_AUTH: real.token,
    });
  expect((await rehearse()).output).toMatch(/team sre gets role .* Apply complete.* The rehearsal passed/);
  expect([real.requests, project.has('terraform.grafana.tfstate')]).toEqual([[], false]);

  project.write('rehearse.ts', project.read('rehearse.ts').replace(/server\.addTeam.*/, ''));
  expect((await rehearse()).output).toMatch(/sre.* The rehearsal stopped at: grafana-rbac preflight/);
});

test("on Node 24, CDK Terrain's command line deploys a new project", async () => {
  const project = workspace.project('terrain');
  project.run(`npx --yes --package ${tarball} grafana-rbac init --grafana 13.0`);
  project.run('npm install cdktn@0.24 cdktf@npm:cdktn@0.24 constructs@10.7');
  project.useNode24();
  project.run('npm install --save-dev cdktn-cli@0.24');
  const main = withThisProvider(project.read('main.ts')).replace("'cdktf'", "'cdktn'").replace("'View'", "'Admin'");
  project.write('main.ts', `${main}console.log('Node', process.version);\n`);

  const server = await startStandIn({ version: '13.0' });
  server.addDataSource({ uid: 'mimir', name: 'Mimir' });
  server.addContactPoint({ name: 'payments-pager' });
  const env = { ...project.env, GRAFANA_URL: server.url, GRAFANA_AUTH: server.token };
  const npx = (line: string) => run('npx', ['--no', '--', ...line.split(' ')], project.directory, env);
  // Locking would go to the registry, whatever Terraform's own configuration says.
  const deploy = await npx('cdktn deploy --auto-approve --skip-provider-lock');
  expect(deploy.code, deploy.output).toBe(0);
  expect(deploy.output).toContain('Node v24.');
  expect(deploy.output).toMatch(/main\.ts:\d+: warning: grafana\/grafana\/Cards: see below/);
  expect(deploy.output.match(/Risk change-resource-permissions/g)).toHaveLength(1);

  expect(server.state().folders).toEqual([{ uid: 'cards', title: 'Cards', grants: { 'team:payments': 'Admin' } }]);
  expect(project.read('terraform.grafana.tfstate')).toContain('grafana_folder');
  expect((await npx('cdktn diff --skip-provider-lock')).output).toContain('No changes');
  expect((await npx('grafana-rbac drift')).code).toBe(1);
  expect((await npx('grafana-rbac remove-default-grants --apply')).code).toBe(0);
  expect((await npx('grafana-rbac drift')).code).toBe(0);
});
