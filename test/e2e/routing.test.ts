import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { TerraformVariable } from 'cdktf';
import {
  CustomRole,
  FixedRole,
  Folder,
  GrafanaInstance,
  Organization,
  ServiceAccount,
  Team,
  User,
} from 'cdktf-grafana-rbac';
import type { Construct } from 'constructs';
import { expect, test } from 'vitest';
import { reviewOf, scratchDirectory } from '../helpers';
import { Rehearsal, run, startStandIn, type Declare } from './terraform';
import { PIN } from './tools';

const EXPLORER = 'fixed:datasources:explorer';

function declareAccess(scope: Construct, name: string) {
  const holders = [
    new Team(scope, 'Team', { name, externalGroups: [name] }),
    Team.fromName(scope, 'sre'),
    new ServiceAccount(scope, 'Ci', { name }),
  ];
  new CustomRole(scope, 'Role', { name: 'custom:role', permissions: [{ action: 'orgs:read' }] }).assignTo(...holders);
  FixedRole.fromName(scope, EXPLORER).assignTo(...holders, User.fromEmail(scope, 'a@example.com'));
  new Folder(scope, 'Folder', { uid: 'f', title: name, private: true }).grant('View', holders[1]!);
}

function expectAccess(state: any, name: string) {
  const holders = [`service-account:${name}`, `team:${name}`, 'team:sre'];
  expect(state.holders).toMatchObject({ 'custom:role': holders, [EXPLORER]: [...holders, 'user:a@example.com'] });
  expect(state.teams.map((team: any) => [team.name, team.externalGroups])).toEqual([
    [name, [name]],
    ['sre', []],
  ]);
  expect(state.folders).toEqual([{ uid: 'f', title: name, grants: { 'team:sre': 'View' } }]);
}

test('two instances in one stack each get their own requests and credentials', async () => {
  const rehearsal = await Rehearsal.start();
  const [first, second] = [rehearsal.server, await startStandIn({ version: '12.4' })];
  second.addTeam({ name: 'shifts the ids' });
  for (const server of [first, second]) {
    server.addTeam({ name: 'sre' });
    server.addUser({ email: 'a@example.com' });
  }
  rehearsal.terraform.env.TF_VAR_token = second.token;
  await rehearsal.deploy((grafana, stack) => {
    const auth = new TerraformVariable(stack, 'token', { sensitive: true });
    declareAccess(grafana, 'one');
    declareAccess(new GrafanaInstance(stack, 'second', { url: second.url, version: '12.4', auth, ...PIN }), 'other');
  });

  expectAccess(first.state(), 'one');
  expectAccess(
    { ...second.state(), teams: second.state().teams.filter(({ name }) => name !== 'shifts the ids') },
    'other',
  );
  expect([...first.requests, ...second.requests].filter(({ status }) => status === 401)).toEqual([]);
  for (const file of [join(rehearsal.terraform.directory, 'cdk.tf.json'), join(rehearsal.root, 'terraform.tfstate')]) {
    for (const { token } of [first, second]) expect(readFileSync(file, 'utf8')).not.toContain(token);
  }
});

test('two organizations of one instance each get their own objects', async () => {
  const rehearsal = await Rehearsal.start({}, { adminEmail: 'admin@localhost' });
  const { server } = rehearsal;
  const orgId = server.addOrganization('Second');
  for (const id of [1, orgId]) {
    server.addTeam({ name: 'sre', orgId: id });
    server.addUser({ email: 'a@example.com', orgId: id });
  }
  server.putRole({ name: 'Hand made', uid: 'hand', orgId, permissions: ['orgs:read'] });
  server.setHolders({ role: 'Hand made', holders: ['team:sre'], orgId });
  rehearsal.terraform.env.GRAFANA_AUTH = server.basicAuth;
  const estate =
    (shared: boolean): Declare =>
    (grafana) => {
      const second = Organization.fromId(grafana, orgId);
      declareAccess(grafana, 'one');
      declareAccess(second, 'other');
      const permissions = [{ action: 'orgs:read' }] as const;
      new CustomRole(second, 'Adopted', { name: 'Hand made', uid: 'hand', adopt: true, permissions }).assignTo(
        Team.fromName(second, 'sre'),
      );
      new CustomRole(grafana, 'Global', {
        name: 'custom:global',
        global: true,
        permissions: [{ action: 'orgs:create' }],
      }).assignTo(...(shared ? [Team.fromName(second, 'sre')] : []));
    };
  await rehearsal.deploy(estate(true));
  expectAccess(server.state(), 'one');
  expectAccess(server.state(orgId), 'other');
  expect(server.state(orgId).holders).toMatchObject({ 'custom:global': ['team:sre'], 'Hand made': ['team:sre'] });
  expect(Object.keys(server.state().holders).sort()).toEqual(['custom:role', EXPLORER]);
  expect(rehearsal.writes).not.toContain('DELETE /api/access-control/roles/hand');

  const review = await reviewOf((await rehearsal.synth(estate(false)).plan()).path);
  expect(review.entries).toMatchObject([
    { instance: 'test/grafana, organization 2', kind: 'loss', principals: ['team:sre'] },
  ]);
  await rehearsal.terraform.apply();
  expect(server.state(orgId).holders['custom:global']).toBeUndefined();
});

test('cdktf deploy runs two stacks that assign one fixed role one after the other', async () => {
  const server = await startStandIn({ latencyMs: 40 });
  const names = ['a', 'b'].flatMap((stack) => [1, 2, 3, 4, 5, 6].map((index) => `${stack}${index}`));
  for (const name of names) server.addTeam({ name });
  const project = join(scratchDirectory(), 'project');
  mkdirSync(project);
  symlinkSync(resolve('node_modules'), join(project, 'node_modules'), 'junction');
  const tsx = resolve('node_modules/tsx/dist/cli.mjs');
  const config = {
    language: 'typescript',
    app: `node ${JSON.stringify(tsx)} main.ts`,
    projectId: 'test',
    sendCrashReports: 'false',
  };
  writeFileSync(join(project, 'cdktf.json'), JSON.stringify(config));
  writeFileSync(join(project, 'package.json'), '{}');
  writeFileSync(
    join(project, 'main.ts'),
    `import { App, TerraformStack } from 'cdktf';
     import { FixedRole, GrafanaInstance, Team } from ${JSON.stringify(resolve('src/index.ts'))};
     const app = new App();
     for (const id of ['a', 'b']) {
       const grafana = new GrafanaInstance(new TerraformStack(app, id), 'grafana', { url: '${server.url}', version: '13.0', ...${JSON.stringify(PIN)} });
       for (const index of [1, 2, 3, 4, 5, 6]) FixedRole.fromName(grafana, '${EXPLORER}').assignTo(Team.fromName(grafana, id + index));
     }
     app.synth();`,
  );
  const order: string[] = [];
  server.onRequest = ({ method }) =>
    void (method === 'PUT' && order.push(server.state().holders[EXPLORER]!.at(-1)!.charAt(5)));
  // Locking would go to the registry, whatever Terraform's own configuration says.
  const cdktf = (...args: string[]) =>
    run('node', [resolve('node_modules/cdktf-cli/bundle/bin/cdktf'), ...args, '--skip-provider-lock'], project, {
      GRAFANA_AUTH: server.token,
      CI: '1',
    });

  const deploy = await cdktf('deploy', '*', '--auto-approve');
  expect(deploy.code, deploy.output).toBe(0);
  expect(server.state().holders[EXPLORER]).toEqual(names.map((name) => `team:${name}`));
  expect(order.join('')).toBe('aaaaaabbbbbb');
  for (const stack of ['a', 'b']) expect((await cdktf('diff', stack)).output).toContain('No changes');
});
