import { TerraformResource, type TerraformStack } from 'cdktf';
import { DataSource, Folder, Team, type GrafanaInstance } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { reviewOf } from '../helpers';
import { Rehearsal, type Declare } from './terraform';
import { hasProvider } from './tools';

function ownResource(stack: TerraformStack, { provider }: GrafanaInstance, type: string, id: string, body: object) {
  const resource = new TerraformResource(stack, id, { terraformResourceType: type, provider });
  for (const [name, value] of Object.entries(body)) resource.addOverride(name, value);
}

test('what uses securedUid is made only once the folder and those above it are closed', async () => {
  const rehearsal = await Rehearsal.start();
  const { server } = rehearsal;
  const openAtCreation: string[][] = [];
  server.onRequest = ({ method, path }) => {
    const { folders } = server.state();
    if (method === 'POST' && path === '/api/folders' && folders.some(({ uid }) => uid === 'content'))
      openAtCreation.push(folders.filter(({ grants }) => 'basic:Viewer' in grants).map(({ uid }) => uid));
  };
  // The retry keeps the top folder open for a second.
  server.failNext({ status: 503, method: 'POST', path: /access-control\/folders\/top/ });
  await rehearsal.deploy((grafana, stack) => {
    const top = new Folder(grafana, 'Top', { uid: 'top', title: 'Top', private: true });
    top.grant('View', new Team(grafana, 'Team', { name: 'a' }));
    const inner = new Folder(grafana, 'Inner', { uid: 'inner', title: 'Inner', parent: top });
    // The stand-in takes no dashboards from Terraform, so a folder of the user's own stands for the content.
    const content = { uid: 'content', title: 'Content', parent_folder_uid: inner.securedUid };
    ownResource(stack, grafana, 'grafana_folder', 'content', content);
  });
  expect(openAtCreation).toEqual([[]]);
  expect(server.state().folders.find(({ uid }) => uid === 'content')?.parent).toBe('inner');
});

test('the review of taking adopt off a closed folder shows that it opens', async () => {
  const rehearsal = await Rehearsal.start();
  rehearsal.server.addFolder({ uid: 'salaries', title: 'Salaries' });
  rehearsal.server.setGrants({ folder: 'salaries' }, {});
  const estate =
    (adopt: boolean): Declare =>
    (grafana) =>
      void new Folder(grafana, 'Folder', { uid: 'salaries', title: 'Salaries', adopt });
  await rehearsal.deploy(estate(true));
  const { gains } = await reviewOf((await rehearsal.synth(estate(false)).plan()).path);
  expect(gains['basic:Viewer']).toContain('dashboards:read folders:uid:salaries');
});

test('the review warns that a first grant replaces a level given by hand, where there can be one', async () => {
  const rehearsal = await Rehearsal.start();
  const { server } = rehearsal;
  for (const name of ['sre', 'ops']) server.addTeam({ name });
  server.addFolder({ uid: 'shared', title: 'Shared' });
  server.setGrants({ folder: 'shared' }, { 'team:sre': 'Admin' });
  const terraform = rehearsal.synth((grafana) => {
    const [sre, ops] = [Team.fromName(grafana, 'sre'), Team.fromName(grafana, 'ops')];
    Folder.fromUid(grafana, 'shared')
      .grant('View', sre, new Team(grafana, 'New', { name: 'new' }))
      .grant('Admin', ops);
    new Folder(grafana, 'Fresh', { uid: 'fresh', title: 'Fresh' }).grant('View', sre);
  });
  expect((await reviewOf((await terraform.plan()).path)).notes).toMatchObject([
    { text: 'These replace any higher level that was given by hand: View on folder shared for team sre.' },
  ]);
  await terraform.apply();
  expect(server.state().folders.find(({ uid }) => uid === 'shared')!.grants['team:sre']).toBe('View');
});

test('the service account that creates a folder stays its Admin, unless the folder is private', async () => {
  const rehearsal = await Rehearsal.start();
  const { server, terraform } = rehearsal;
  terraform.env.GRAFANA_AUTH = server.addServiceAccount({ name: 'deployer', role: 'Admin' }).token;
  await rehearsal.deploy((grafana) => {
    new Folder(grafana, 'Closed', { uid: 'closed', title: 'Closed', private: true }).grant('View', 'Editor');
    new Folder(grafana, 'Open', { uid: 'open', title: 'Open' });
  });
  expect(server.state().folders.map(({ grants }) => grants)).toEqual([
    { 'basic:Editor': 'View' },
    { 'basic:Editor': 'Edit', 'basic:Viewer': 'View', 'service-account:deployer': 'Admin' },
  ]);
});

// After an apply the provider reports a data source's list as it was planned, so Terraform cannot check that one.
test.each([
  ['folders', 1],
  ['dataSources', 0],
] as const)(
  'where Cloud takes a revocation for the whole list, the next deploy restores it: %s',
  async (kind, exitCode) => {
    const rehearsal = await Rehearsal.start({ version: 'cloud' }, { postReplacesGrants: true });
    const { server, terraform } = rehearsal;
    for (const name of ['a', 'b']) server.addTeam({ name });
    server.addFolder({ uid: 'x', title: 'X' });
    server.addDataSource({ uid: 'x', name: 'X' });
    const estate =
      (...names: string[]): Declare =>
      (grafana) => {
        const resource = (kind === 'folders' ? Folder : DataSource).fromUid(grafana, 'x', { private: true });
        resource.grant('Edit', ...names.map((name) => Team.fromName(grafana, name)));
      };
    await rehearsal.deploy(estate('a', 'b'));
    expect((await rehearsal.synth(estate('a')).run(['apply', '-input=false', '-auto-approve'])).code).toBe(
      hasProvider('4.29.1') ? exitCode : 0,
    );
    expect(server.state()[kind][0]!.grants).toEqual({});
    await terraform.apply();
    expect(server.state()[kind][0]!.grants).toEqual({ 'team:a': 'Edit' });
  },
);

test('before Grafana 10.2 a folder is dropped by deleting it there first', async () => {
  const rehearsal = await Rehearsal.start({ version: '10.1' });
  const folders =
    (...uids: string[]): Declare =>
    (grafana) =>
      uids.forEach((uid) => new Folder(grafana, uid, { uid, title: uid }));
  await rehearsal.deploy(folders('a', 'b'));
  expect(await rehearsal.refused(folders('a'), 'apply')).toContain('is not empty');
  await rehearsal.byHand('DELETE', '/folders/b');
  await rehearsal.terraform.apply();
  expect(rehearsal.server.state().folders.map(({ uid }) => uid)).toEqual(['a']);
});
